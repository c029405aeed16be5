// Speaks the reference text with CMU Flite (apt-get install flite), whose licence allows any use.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromMuLaw } from './g711.ts';
import { readWav } from './wav.ts';

const text =
  'Hello, can you hear me? I am calling from the train. We will be home in about twenty minutes, so please leave the front door open.';
const PEAK = 0.5;

const folder = mkdtempSync(join(tmpdir(), 'cellmos-clip-'));
const wav = join(folder, 'clip.wav');
execFileSync('flite', ['-voice', 'slt', '-t', text, '-o', wav]);
const { samples } = readWav(readFileSync(wav)).audio;
rmSync(folder, { recursive: true });

const gain = PEAK / samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
const levels = Array.from({ length: 256 }, (_, byte) => fromMuLaw(byte));
const muLaw = Uint8Array.from(samples, (sample) => {
  const errors = levels.map((level) => Math.abs(level - gain * sample));
  return errors.lastIndexOf(Math.min(...errors));
});
writeFileSync(
  new URL('reference-clip.json', import.meta.url),
  `${JSON.stringify({ text, muLawBase64: Buffer.from(muLaw).toString('base64') }, null, 2)}\n`,
);
