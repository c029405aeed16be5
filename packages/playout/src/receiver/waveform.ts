// Pitch periods, and the joins that concealment and time-scaling are made of.
import { findSimilar } from '@cellmos/kernel';

/** Voices from 400 Hz down to 67 Hz. */
export const MIN_PERIOD_MS = 2.5;
export const MAX_PERIOD_MS = 15;
const SEGMENT_MS = 10;
const MIN_SEGMENT_MS = 2.5;

export function joined(...parts: Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function power(signal: Float32Array): number {
  let sum = 0;
  for (const sample of signal) sum += sample * sample;
  return sum / Math.max(signal.length, 1);
}

/** From -1 to 1, over the length of `a`. */
export function correlation(a: Float32Array, b: Float32Array): number {
  const other = b.subarray(0, a.length);
  const product = a.reduce((sum, sample, at) => sum + sample * (other[at] ?? 0), 0);
  return product / (a.length * Math.sqrt(power(a) * power(other)) + 1e-12);
}

/** Overlap-add: begins as `from` and ends as `to`, over the length of `from`. */
export function crossfade(from: Float32Array, to: Float32Array): Float32Array {
  return from.map((sample, at) => {
    const share = (at + 0.5) / from.length;
    return sample * (1 - share) + (to[at] ?? 0) * share;
  });
}

export interface Pitch {
  /** In samples. */
  period: number;
  /** How like the period before it the last one is, from -1 to 1. */
  voicing: number;
}

/** How far back the segment lies that is most like the end of `signal`. */
export function pitchAtEnd(signal: Float32Array, samplesPerMs: number): Pitch {
  const shortest = MIN_PERIOD_MS * samplesPerMs;
  const half = Math.floor(signal.length / 2);
  if (half < Math.max(shortest, MIN_SEGMENT_MS * samplesPerMs)) {
    return { period: signal.length, voicing: 0 };
  }
  const longest = Math.min(MAX_PERIOD_MS * samplesPerMs, Math.floor(0.7 * signal.length));
  const length = Math.min(SEGMENT_MS * samplesPerMs, signal.length - longest);
  const from = signal.length - length;
  const segment = signal.subarray(from);
  const offset = findSimilar(signal.subarray(from - longest, signal.length - shortest), segment);
  const period = longest - offset;
  return { period, voicing: correlation(segment, signal.subarray(from - period)) };
}
