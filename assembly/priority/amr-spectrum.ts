// What AMR and AMR-WB share: split codebooks, and a first-order predictor of the residual.
import { frequencies } from './frame';
import { Rater, residualsOf } from './state';

export const RADIANS_PER_UNIT: f32 = Mathf.PI / 16384;

/** Those of `width` figures at `row` that fall in one half of the sixteen, if they begin at `first`. */
export function placed(row: usize, width: i32, first: i32, half: i32): v128 {
  const lanes = i16x8.add(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(<i16>(half * 8 - first)));
  const inside = i16x8.lt_u(lanes, i16x8.splat(<i16>width));
  return v128.and(v128.load(row + (half * 8 - first) * 2), inside);
}

/** The same for a row of a codebook. */
export function rowOf(book: usize, index: u32, width: i32, first: i32, half: i32): v128 {
  return placed(book + index * width * 2, width, first, half);
}

function predictFour(
  rater: Rater,
  vector: usize,
  residual: v128,
  mean: usize,
  weights: usize,
): void {
  const past = f32x4.convert_i32x4_s(v128.load16x4_s(residualsOf(rater) + vector * 8));
  const predicted = f32x4.add(
    v128.load(mean + vector * 16),
    f32x4.mul(past, v128.load(weights + vector * 16)),
  );
  const units = f32x4.add(predicted, f32x4.convert_i32x4_s(residual));
  v128.store(frequencies + vector * 16, f32x4.mul(units, f32x4.splat(RADIANS_PER_UNIT)));
}

/** Sets the frame's frequencies from its residual, which then becomes the predictor's memory. */
function setSpectrum(rater: Rater, low: v128, high: v128, mean: usize, weights: usize): void {
  predictFour(rater, 0, i32x4.extend_low_i16x8_s(low), mean, weights);
  predictFour(rater, 1, i32x4.extend_high_i16x8_s(low), mean, weights);
  predictFour(rater, 2, i32x4.extend_low_i16x8_s(high), mean, weights);
  predictFour(rater, 3, i32x4.extend_high_i16x8_s(high), mean, weights);
  v128.store(residualsOf(rater), low);
  v128.store(residualsOf(rater), high, 16);
}

// Exported apart from its declaration, since the compiler warns of exports that take a vector.
export { setSpectrum };
