// AMR-WB's parameters, TS 26.190. Lags are in samples at 12.8 kHz.
import { bitsOf, unsort } from './amr-bits';
import { rowOf, setSpectrum } from './amr-spectrum';
import { Codec, setField, setGainRow } from './frame';
import {
  FIRST_HIGH,
  FIRST_LOW,
  GAINS_6_BITS,
  GAINS_7_BITS,
  MEAN,
  SECOND_1,
  SECOND_2,
  SECOND_3,
  SECOND_4,
  SECOND_5,
  SECOND_660_1,
  SECOND_660_2,
  SECOND_660_3,
} from './generated/amr-wb';
import { AMR_WB_MODEL } from './generated/models';
import { FrameField } from './layout';
import { Rater } from './state';

const MODE_660: u32 = 0;
const MODE_885: u32 = 1;
const MEAN_DB: f32 = 30;
const THIRD: f32 = 1.0 / 3;
// prettier-ignore
const PREDICTOR = memory.data<f32>([
  THIRD, THIRD, THIRD, THIRD, THIRD, THIRD, THIRD, THIRD,
  THIRD, THIRD, THIRD, THIRD, THIRD, THIRD, THIRD, THIRD,
], 16);

/** The sixteenth ISF is no frequency. A first lost frame keeps 0.95 and 0.5 of the two gains. */
export const AMR_WB: Codec = {
  order: 15,
  subframes: 4,
  weight1: 0.5,
  weight2: 0.4,
  weight3: 0.3,
  weight4: 0.2,
  lossDb: 3,
  lagStep: 0,
  pitchGainKept: 0.98,
  codeGainKept: 0.76,
  meanFrequencies: MEAN,
  model: AMR_WB_MODEL,
};

function readSpectrum(rater: Rater, mode: u32, word: u64): void {
  const first = bitsOf(word, 1, 8);
  const second = bitsOf(word, 9, 8);
  let low = rowOf(FIRST_LOW, first, 9, 0, 0);
  let high = v128.or(rowOf(FIRST_LOW, first, 9, 0, 1), rowOf(FIRST_HIGH, second, 7, 9, 1));
  if (mode == MODE_660) {
    const middle = bitsOf(word, 24, 7);
    low = i16x8.add(low, rowOf(SECOND_660_1, bitsOf(word, 17, 7), 5, 0, 0));
    low = i16x8.add(low, rowOf(SECOND_660_2, middle, 4, 5, 0));
    high = i16x8.add(high, rowOf(SECOND_660_2, middle, 4, 5, 1));
    high = i16x8.add(high, rowOf(SECOND_660_3, bitsOf(word, 31, 6), 7, 9, 1));
  } else {
    const middle = bitsOf(word, 30, 7);
    low = i16x8.add(low, rowOf(SECOND_1, bitsOf(word, 17, 6), 3, 0, 0));
    low = i16x8.add(low, rowOf(SECOND_2, bitsOf(word, 23, 7), 3, 3, 0));
    low = i16x8.add(low, rowOf(SECOND_3, middle, 3, 6, 0));
    high = i16x8.add(high, rowOf(SECOND_3, middle, 3, 6, 1));
    high = i16x8.add(high, rowOf(SECOND_4, bitsOf(word, 37, 5), 3, 9, 1));
    high = i16x8.add(high, rowOf(SECOND_5, bitsOf(word, 42, 5), 4, 12, 1));
  }
  setSpectrum(rater, low, high, MEAN, PREDICTOR);
}

/** Lags count in quarter samples here. Each is the greatest of the lines that make up its scale. */
function lagOf9Bits(index: i32): i32 {
  return max(max(136 + index, 2 * index - 240), 4 * index - 1120);
}

function lagOf8Bits(index: i32): i32 {
  return max(136 + 2 * index, 4 * index - 96);
}

function leastAfter(quarters: i32): i32 {
  return 4 * min(max((quarters >> 2) - 8, 34), 216);
}

function setLag(subframe: i32, quarters: i32): void {
  setField(FrameField.Lags + subframe, <f32>quarters * 0.25);
}

/** Returns the bits that the lags took. */
function readLags(mode: u32, word: u64): u32 {
  if (mode == MODE_660) {
    const lag = lagOf8Bits(bitsOf(word, 0, 8));
    setLag(0, lag);
    for (let at = 1; at < 4; at++) setLag(at, leastAfter(lag) + 2 * bitsOf(word, 3 + 5 * at, 5));
    return 23;
  }
  const coarse = mode == MODE_885;
  const pairBits: u32 = coarse ? 13 : 15;
  for (let at = 0; at < 4; at += 2, word >>= pairBits) {
    const lag = coarse ? lagOf8Bits(bitsOf(word, 0, 8)) : lagOf9Bits(bitsOf(word, 0, 9));
    setLag(at, lag);
    setLag(at + 1, leastAfter(lag) + (coarse ? 2 * bitsOf(word, 8, 5) : bitsOf(word, 9, 6)));
  }
  return 2 * pairBits;
}

/** Reads the frame that begins `position` bits after `at`, and returns its VAD flag. */
export function readAmrWbFrame(rater: Rater, mode: u32, at: usize, position: u32): bool {
  const words = unsort(mode, at, position);
  const spectrum = <u64>i64x2.extract_lane(words, 0);
  let excitation = <u64>i64x2.extract_lane(words, 1);
  readSpectrum(rater, mode, spectrum);
  excitation >>= readLags(mode, excitation);
  const width: u32 = mode <= MODE_885 ? 6 : 7;
  const book = mode <= MODE_885 ? GAINS_6_BITS : GAINS_7_BITS;
  for (let subframe = 0; subframe < 4; subframe++, excitation >>= width) {
    setGainRow(rater, AMR_WB, subframe, book + bitsOf(excitation, 0, width) * 8, MEAN_DB);
  }
  return (spectrum & 1) != 0;
}
