// The ways from a concealed gap back to real audio.
import { findSimilar } from '@cellmos/kernel';
import { Extension } from './extension.ts';
import { crossfade, joined } from './waveform.ts';

const MERGE_SEGMENT_MS = 10;
/** Below this, a side has no pitch pulses to line up. */
const MIN_VOICING = 0.5;
/** The most that the pitch may differ between the sides, and be bent to line them up. */
const MAX_GLIDE = 0.25;
const MAX_BEND = 0.08;

/** How much higher the pitch is after the gap, as a share. A doubled period is the same pitch. */
function glideBetween(forward: Extension, backward: Extension): number {
  const ratio = forward.period / backward.period;
  const glide = ratio / 2 ** Math.round(Math.log2(ratio)) - 1;
  return Math.abs(glide) < MAX_GLIDE ? glide : 0;
}

/** The shift of `before` that best lines it up with `after` around `middle`. */
function shiftBetween(
  before: (at: number) => number,
  after: (at: number) => number,
  middle: number,
  period: number,
): number {
  const reach = period >> 1;
  const sampled = (wave: (at: number) => number, from: number, length: number): Float32Array =>
    new Float32Array(length).map((_, at) => wave(from + at));
  const segment = sampled(after, middle - period, 2 * period);
  const signal = sampled(before, middle - period - reach, 2 * period + 2 * reach);
  return findSimilar(signal, segment) - reach;
}

/**
 * Fills the last `length` samples of a gap from both sides, after `played` samples from one. Each
 * side's pitch glides to the other's and is bent so that their pulses coincide; then they overlap.
 */
export function bridge(
  forward: Extension,
  played: number,
  length: number,
  next: Float32Array,
  samplesPerMs: number,
): Float32Array {
  const backward = new Extension(next.toReversed(), samplesPerMs, true);
  const isVoiced = Math.min(forward.voicing, backward.voicing) >= MIN_VOICING;
  const rise = isVoiced ? glideBetween(forward, backward) : 0;
  const fall = 1 / (1 + rise) - 1;
  /** How far a gliding wave is ahead of a steady one, `at` samples from its own side. */
  const lead = (glide: number, at: number): number => (glide * at * at) / (2 * length);
  const before = (at: number): number => forward.waveAt(played + at + lead(rise, at));
  const after = (at: number): number => backward.waveAt(length - 1 - at + lead(fall, length - at));

  const period = Math.min(forward.period, backward.period);
  const best = isVoiced ? shiftBetween(before, after, length >> 1, period) : 0;
  const shift = Math.abs(best) <= MAX_BEND * length ? best : 0;

  return new Float32Array(length).map((_, at) => {
    const share = (at + 0.5) / length;
    const left = forward.sampleAt(played + at, lead(rise, at) + shift * share);
    const right = backward.sampleAt(length - 1 - at, lead(fall, length - at) + shift * (1 - share));
    return left * (1 - share) + right * share;
  });
}

/** The paper's figure 4: the concealment goes on until it is in step with the real frame. */
export function merge(
  forward: Extension,
  played: number,
  frame: Float32Array,
  samplesPerMs: number,
): Float32Array {
  const overlap = Math.min(MERGE_SEGMENT_MS * samplesPerMs, frame.length);
  const ahead = forward.read(played, forward.period + overlap - 1);
  const wait = findSimilar(ahead, frame.subarray(0, overlap));
  return joined(
    ahead.subarray(0, wait),
    crossfade(ahead.subarray(wait, wait + overlap), frame),
    frame.subarray(overlap),
  );
}

/** G.711 Appendix I: a quarter period, and 4 ms for each 10 ms lost after the first, up to 10 ms. */
export function fadeBack(
  forward: Extension,
  played: number,
  frame: Float32Array,
  samplesPerMs: number,
): Float32Array {
  const longer = Math.round(0.4 * Math.max(played - 10 * samplesPerMs, 0));
  const overlap = Math.min((forward.period >> 2) + longer, 10 * samplesPerMs, frame.length);
  return joined(crossfade(forward.read(played, overlap), frame), frame.subarray(overlap));
}
