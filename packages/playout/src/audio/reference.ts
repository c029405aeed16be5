import type { Audio } from './audio.ts';
import { fromMuLaw } from './g711.ts';
import clip from './reference-clip.json' with { type: 'json' };

/** Synthetic speech at 16 kHz. `npm run clip -w packages/playout` makes it. */
export function referenceClip(): Audio {
  const bytes = Buffer.from(clip.muLawBase64, 'base64');
  return { sampleRateHz: 16_000, samples: Float32Array.from(bytes, fromMuLaw) };
}
