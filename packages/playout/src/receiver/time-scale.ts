// Pitch-synchronous overlap-add: a frame gains or loses one pitch period.
import { findSimilar } from '@cellmos/kernel';
import { correlation, crossfade, joined, MAX_PERIOD_MS, MIN_PERIOD_MS } from './waveform.ts';

const OVERLAP_MS = 5;

export interface Scaled {
  samples: Float32Array;
  /** How alike the two overlapped segments were, from -1 to 1. */
  voicing: number;
}

/** The frame begins, fades into the like segment of the past, and so is reached again. */
export function expand(
  history: Float32Array,
  frame: Float32Array,
  samplesPerMs: number,
): Scaled | undefined {
  const overlap = OVERLAP_MS * samplesPerMs;
  if (frame.length < overlap) return undefined;
  const longest = MAX_PERIOD_MS * samplesPerMs;
  const signal = joined(history.subarray(-longest), frame);
  const segment = frame.subarray(0, Math.min(2 * overlap, frame.length));
  const reach = longest - MIN_PERIOD_MS * samplesPerMs + segment.length;
  const again = signal.subarray(findSimilar(signal.subarray(0, reach), segment));
  return {
    samples: joined(crossfade(segment, again), again.subarray(segment.length)),
    voicing: correlation(segment, again),
  };
}

/** The frame begins, and fades into the like segment at most `most` samples further on. */
export function compress(
  frame: Float32Array,
  most: number,
  samplesPerMs: number,
): Scaled | undefined {
  const overlap = OVERLAP_MS * samplesPerMs;
  const shortest = MIN_PERIOD_MS * samplesPerMs;
  const longest = Math.min(MAX_PERIOD_MS * samplesPerMs, frame.length - overlap, most);
  if (longest < shortest) return undefined;
  const segment = frame.subarray(0, Math.min(2 * overlap, frame.length - longest));
  const offset = findSimilar(frame.subarray(shortest, longest + segment.length), segment);
  const rest = frame.subarray(shortest + offset);
  return {
    samples: joined(crossfade(segment, rest), rest.subarray(segment.length)),
    voicing: correlation(segment, rest),
  };
}
