/**
 * Finds the part of a signal that is most like a segment, by the normalised absolute difference of
 * Kim and Seo's equation 1. The segment's own energy is the same everywhere, so it is left out.
 */
import { MAX_SEARCH_SAMPLES } from '../playout/layout';

const SAMPLE_BYTES = 4;
const LANES = 4;
/** Keeps digital silence from dividing by zero. */
const LEAST_ENERGY: f32 = 1e-12;

export const searchSignal = heap.alloc(MAX_SEARCH_SAMPLES * SAMPLE_BYTES);
export const searchSegment = heap.alloc(MAX_SEARCH_SAMPLES * SAMPLE_BYTES);

function sumOfLanes(lanes: v128): f32 {
  return (
    f32x4.extract_lane(lanes, 0) +
    f32x4.extract_lane(lanes, 1) +
    f32x4.extract_lane(lanes, 2) +
    f32x4.extract_lane(lanes, 3)
  );
}

/** `vectorSamples` of the segment are compared four at a time, and the rest one by one. */
function search(signalSamples: i32, segmentSamples: i32, vectorSamples: i32): i32 {
  const vectorBytes = <usize>vectorSamples * SAMPLE_BYTES;
  const segmentBytes = <usize>segmentSamples * SAMPLE_BYTES;
  let best = 0;
  let leastDistance: f32 = Infinity;
  for (let offset = 0; offset + segmentSamples <= signalSamples; offset++) {
    const from = searchSignal + <usize>offset * SAMPLE_BYTES;
    let differences = f32x4.splat(0);
    let energies = f32x4.splat(0);
    let at: usize = 0;
    for (; at < vectorBytes; at += LANES * SAMPLE_BYTES) {
      const x = v128.load(from + at);
      differences = f32x4.add(differences, f32x4.abs(f32x4.sub(x, v128.load(searchSegment + at))));
      energies = f32x4.add(energies, f32x4.mul(x, x));
    }
    let difference = sumOfLanes(differences);
    let energy = sumOfLanes(energies) + LEAST_ENERGY;
    for (; at < segmentBytes; at += SAMPLE_BYTES) {
      const x = load<f32>(from + at);
      difference += abs(x - load<f32>(searchSegment + at));
      energy += x * x;
    }
    const distance = difference / sqrt(energy);
    if (distance >= leastDistance) continue;
    leastDistance = distance;
    best = offset;
  }
  return best;
}

export function findSimilar(signalSamples: i32, segmentSamples: i32): i32 {
  return search(signalSamples, segmentSamples, segmentSamples & ~(LANES - 1));
}

/** The same without SIMD, to measure it against. */
export function findSimilarScalar(signalSamples: i32, segmentSamples: i32): i32 {
  return search(signalSamples, segmentSamples, 0);
}
