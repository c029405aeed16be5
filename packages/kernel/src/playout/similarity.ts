import { MAX_SEARCH_SAMPLES } from '@cellmos/assembly/playout/layout';
import { playoutInstance } from './instance.ts';

/** The offset in `signal` at which it is most like `segment`. `scalar` is for benchmarks. */
export function findSimilar(
  signal: Float32Array,
  segment: Float32Array,
  method: 'simd' | 'scalar' = 'simd',
): number {
  if (segment.length > signal.length || signal.length > MAX_SEARCH_SAMPLES) {
    throw new RangeError(
      `cannot search ${signal.length} samples for ${segment.length}: the most is ${MAX_SEARCH_SAMPLES}`,
    );
  }
  const { call } = playoutInstance();
  new Float32Array(call.memory.buffer, call.searchSignal.value, signal.length).set(signal);
  new Float32Array(call.memory.buffer, call.searchSegment.value, segment.length).set(segment);
  const search = method === 'simd' ? call.findSimilar : call.findSimilarScalar;
  return search(signal.length, segment.length);
}
