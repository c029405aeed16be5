// AMR's parameters, TS 26.090. Lags are in samples at 8 kHz.
import { bitsOf, FIRST_NARROWBAND_LAYOUT, unsort } from './amr-bits';
import { placed, rowOf, setSpectrum } from './amr-spectrum';
import { Codec, setField, setGainRow, setGains } from './frame';
import {
  CORRECTIONS_DB,
  GAINS_475,
  GAINS_6_BITS,
  GAINS_7_BITS,
  HIGH,
  HIGH_515,
  LOW,
  LOW_795,
  MEAN,
  MEAN_122,
  MIDDLE,
  PAIR_1,
  PAIR_2,
  PAIR_3,
  PAIR_4,
  PAIR_5,
  PITCH_GAINS,
  PREDICTOR,
} from './generated/amr';
import { AMR_MODEL } from './generated/models';
import { FrameField } from './layout';
import { Rater } from './state';

const MODE_475: u32 = 0;
const MODE_515: u32 = 1;
const MODE_590: u32 = 2;
const MODE_795: u32 = 5;
const MODE_122: u32 = 7;

const MEANS_DB = memory.data<f32>([33, 33, 33, 28.75, 30, 36, 33, 36]);
const RELATIVE_LAG_BITS = memory.data<u8>([4, 4, 4, 4, 5, 6, 5, 6]);
const PREDICTOR_122 = memory.data<f32>(
  [0.65, 0.65, 0.65, 0.65, 0.65, 0.65, 0.65, 0.65, 0.65, 0.65, 0, 0, 0, 0, 0, 0],
  16,
);

export const AMR: Codec = {
  order: 10,
  subframes: 4,
  weight1: 0.68,
  weight2: 0.58,
  weight3: 0.34,
  weight4: 0.19,
  lossDb: 0,
  lagStep: 1,
  pitchGainKept: 0.98,
  codeGainKept: 0.98,
  meanFrequencies: MEAN,
  model: AMR_MODEL,
};

/** At 12.2 kbit/s a row holds two LSFs of each half frame. The second half's are read. */
function laterPair(book: usize, index: u32, first: i32, half: i32): v128 {
  return placed(book + index * 8 + 4, 2, first, half);
}

function readSpectrum122(rater: Rater, word: u64): void {
  const signed = laterPair(PAIR_3, bitsOf(word, 16, 8), 4, 0);
  let low = bitsOf(word, 15, 1) ? i16x8.neg(signed) : signed;
  low = v128.or(low, laterPair(PAIR_1, bitsOf(word, 0, 7), 0, 0));
  low = v128.or(low, laterPair(PAIR_2, bitsOf(word, 7, 8), 2, 0));
  low = v128.or(low, laterPair(PAIR_4, bitsOf(word, 24, 8), 6, 0));
  setSpectrum(rater, low, laterPair(PAIR_5, bitsOf(word, 32, 6), 8, 1), MEAN_122, PREDICTOR_122);
}

function readSpectrum(rater: Rater, mode: u32, word: u64): void {
  const coarse = mode <= MODE_515;
  const lowBits: u32 = mode == MODE_795 ? 9 : 8;
  // The two lowest modes use every second row of the middle codebook.
  const middle = coarse ? 2 * bitsOf(word, 8, 8) : bitsOf(word, lowBits, 9);
  const highRow = coarse
    ? HIGH_515 + bitsOf(word, 16, 7) * 8
    : HIGH + bitsOf(word, lowBits + 9, 9) * 8;
  let low = rowOf(mode == MODE_795 ? LOW_795 : LOW, bitsOf(word, 0, lowBits), 3, 0, 0);
  low = v128.or(low, v128.or(rowOf(MIDDLE, middle, 3, 3, 0), placed(highRow, 4, 6, 0)));
  setSpectrum(rater, low, placed(highRow, 4, 6, 1), MEAN, PREDICTOR);
}

/** Lags count in sixths of a sample here. */
function absoluteLag(mode: u32, index: i32): i32 {
  if (mode == MODE_122) return index < 463 ? index + 105 : 6 * (index - 368);
  return index < 197 ? 2 * (index + 58) : 6 * (index - 112);
}

function relativeLag(mode: u32, width: u32, index: i32, sixths: i32): i32 {
  const whole = (sixths + 2) / 6;
  if (mode == MODE_122) return 6 * min(max(whole - 5, 18), 134) + index - 3;
  if (mode == MODE_795) return 6 * min(max(whole - 10, 20), 124) + 2 * (index - 2);
  const least = 6 * min(max(whole - 5, 20), 134);
  if (width == 5) return least + 2 * (index - 2);
  return least + (index < 4 ? 6 * index : index < 12 ? 30 + 2 * (index - 9) : 6 * (index - 6));
}

/** Returns the bits that follow the lags. */
function readLags(mode: u32, word: u64): u64 {
  let sixths = 0;
  for (let subframe = 0; subframe < 4; subframe++) {
    const absolute = subframe == 0 || (subframe == 2 && mode > MODE_515);
    const width: u32 = absolute ? (mode == MODE_122 ? 9 : 8) : load<u8>(RELATIVE_LAG_BITS + mode);
    const index = bitsOf(word, 0, width);
    sixths = absolute ? absoluteLag(mode, index) : relativeLag(mode, width, index, sixths);
    setField(FrameField.Lags + subframe, <f32>sixths / 6);
    word >>= width;
  }
  return word;
}

function gainRow(mode: u32, word: u64, subframe: u32): usize {
  if (mode == MODE_475) {
    return GAINS_475 + bitsOf(word, 8 * (subframe >> 1), 8) * 16 + (subframe & 1) * 8;
  }
  if (mode <= MODE_590) return GAINS_6_BITS + bitsOf(word, 6 * subframe, 6) * 8;
  return GAINS_7_BITS + bitsOf(word, 7 * subframe, 7) * 8;
}

/** Reads the frame that begins `position` bits after `at`. */
export function readAmrFrame(rater: Rater, mode: u32, at: usize, position: u32): void {
  const words = unsort(FIRST_NARROWBAND_LAYOUT + mode, at, position);
  const spectrum = <u64>i64x2.extract_lane(words, 0);
  if (mode == MODE_122) readSpectrum122(rater, spectrum);
  else readSpectrum(rater, mode, spectrum);

  const gains = readLags(mode, i64x2.extract_lane(words, 1));
  const meanDb = load<f32>(MEANS_DB + mode * 4);
  for (let subframe = 0; subframe < 4; subframe++) {
    if (mode == MODE_122 || mode == MODE_795) {
      const pitch = bitsOf(spectrum, (mode == MODE_122 ? 38 : 27) + 4 * subframe, 4);
      const correctionDb = load<f32>(CORRECTIONS_DB + bitsOf(gains, 5 * subframe, 5) * 4);
      setGains(rater, AMR, subframe, load<f32>(PITCH_GAINS + pitch * 4), correctionDb, meanDb);
    } else {
      setGainRow(rater, AMR, subframe, gainRow(mode, gains, subframe), meanDb);
    }
  }
}
