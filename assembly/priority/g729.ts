/**
 * G.729's parameters. Lags are in samples at 8 kHz.
 *
 *   frame:  L0 1 | L1 7 | L2 5 | L3 5 | P1 8 | P0 1 | pulses 17 | gains 7 | P2 5 | pulses 17 | gains 7
 *   SID:    predictor 1 | first stage 5 | second stage 4 | energy 5 | spare 1
 */
import { be32, be8 } from '../wire';
import { Codec, frequencies, setField, setGainRow } from './frame';
import {
  FIRST_STAGE,
  GAINS,
  PREDICTOR,
  SECOND_STAGE,
  SID_FIRST_ROWS,
  SID_HIGH_ROWS,
  SID_LOW_ROWS,
} from './generated/g729';
import { G729_MODEL } from './generated/models';
import { FrameField } from './layout';
import { frequenciesOf, Rater, residualsOf } from './state';

export const G729_FRAME_BYTES: u32 = 10;
export const G729_SID_BYTES: u32 = 2;
const ORDER: u32 = 10;
const ROW_BYTES: u32 = ORDER * 2;
const AGES: u32 = 4;
const UNITS_PER_RADIAN: f32 = 8192;
const MEAN_DB: f32 = 30;
// Clause 3.2.4: the two spreads, in units; then the bounds of a stable filter, in radians.
const WIDE_SPREAD = 10;
const NARROW_SPREAD = 5;
const LOWEST: f32 = 0.005;
const LEAST_GAP: f32 = 0.0391;
const HIGHEST: f32 = 3.135;

export const G729: Codec = {
  order: <i32>ORDER,
  subframes: 2,
  weight1: 0.68,
  weight2: 0.58,
  weight3: 0.34,
  weight4: 0.19,
  lossDb: 4,
  lagStep: 1,
  pitchGainKept: 0.9,
  codeGainKept: 0.98,
  meanFrequencies: 0,
  model: G729_MODEL,
};

const residual = memory.data(<i32>ROW_BYTES, 2);

function bitsAt(at: usize, offset: u32, width: u32): u32 {
  return (be32(at + (offset >> 3)) << (offset & 7)) >> (32 - width);
}

function spread(gap: i32): void {
  for (let at = residual + 2; at < residual + ROW_BYTES; at += 2) {
    const overlap = (<i32>load<i16>(at - 2) - load<i16>(at) + gap) >> 1;
    if (overlap <= 0) continue;
    store<i16>(at - 2, load<i16>(at - 2) - overlap);
    store<i16>(at, load<i16>(at) + overlap);
  }
}

function readResidual(first: u32, low: u32, high: u32): void {
  for (let at: u32 = 0; at < ROW_BYTES; at += 2) {
    const second = SECOND_STAGE + (at < ROW_BYTES / 2 ? low : high) * ROW_BYTES;
    store<i16>(
      residual + at,
      load<i16>(FIRST_STAGE + first * ROW_BYTES + at) + load<i16>(second + at),
    );
  }
  spread(WIDE_SPREAD);
}

function pushResidual(rater: Rater): void {
  memory.copy(residualsOf(rater) + ROW_BYTES, residualsOf(rater), (AGES - 1) * ROW_BYTES);
  memory.copy(residualsOf(rater), residual, ROW_BYTES);
}

let past: f32 = 0;

/** The weight of the present residual in one frequency. `past` then holds the predictor's part. */
function predict(rater: Rater, predictor: u32, index: u32): f32 {
  let present: f32 = 1;
  past = 0;
  for (let age: u32 = 0; age < AGES; age++) {
    const weight = load<f32>(PREDICTOR + ((predictor * AGES + age) * ORDER + index) * 4);
    past += weight * <f32>load<i16>(residualsOf(rater) + age * ROW_BYTES + index * 2);
    present -= weight;
  }
  return present;
}

function readSpectrum(rater: Rater, at: usize): void {
  readResidual(bitsAt(at, 1, 7), bitsAt(at, 8, 5), bitsAt(at, 13, 5));
  spread(NARROW_SPREAD);
  rater.predictor = <u8>(be8(at) >> 7);
  let least = LOWEST;
  for (let index: u32 = 0; index < ORDER; index++) {
    const present = predict(rater, rater.predictor, index) * <f32>load<i16>(residual + index * 2);
    const radians = min(max((present + past) / UNITS_PER_RADIAN, least), HIGHEST);
    store<f32>(frequencies + index * 4, radians);
    least = radians + LEAST_GAP;
  }
  pushResidual(rater);
}

/** P0 is odd parity over the top six bits of P1. Encrypted frames fail it half of the time. */
export function hasParity(at: usize): bool {
  return ((popcnt(bitsAt(at, 18, 6)) + bitsAt(at, 26, 1)) & 1) == 1;
}

export function readG729Frame(rater: Rater, at: usize): void {
  readSpectrum(rater, at);
  const P1 = <i32>bitsAt(at, 18, 8);
  const thirds = P1 < 197 ? P1 + 58 : 3 * (P1 - 112);
  const tMin = min(max((thirds + 1) / 3 - 5, 20), 134);
  setField(FrameField.Lags, <f32>thirds / 3);
  const secondThirds = 3 * tMin + <i32>bitsAt(at, 51, 5) - 2;
  setField(FrameField.Lags + 1, <f32>secondThirds / 3);
  setGainRow(rater, G729, 0, GAINS + bitsAt(at, 44, 7) * 8, MEAN_DB);
  setGainRow(rater, G729, 1, GAINS + bitsAt(at, 73, 7) * 8, MEAN_DB);
}

/** Annex B: a SID's spectrum enters the same predictor's memory. */
export function readG729Sid(rater: Rater, at: usize): void {
  const second = bitsAt(at, 6, 4);
  const first = load<u8>(SID_FIRST_ROWS + bitsAt(at, 1, 5));
  readResidual(first, load<u8>(SID_LOW_ROWS + second), load<u8>(SID_HIGH_ROWS + second));
  pushResidual(rater);
}

/** Clause 4.4.1: the memory takes the residual that would have repeated the last spectrum. */
export function concealG729Spectrum(rater: Rater): void {
  for (let index: u32 = 0; index < ORDER; index++) {
    const present = predict(rater, rater.predictor, index);
    const units = load<f32>(frequenciesOf(rater) + index * 4) * UNITS_PER_RADIAN;
    store<i16>(residual + index * 2, <i32>min<f32>(max<f32>((units - past) / present, 0), 32767));
  }
  pushResidual(rater);
}

/** The memory starts at frequencies evenly spread. */
export function resetG729(rater: Rater): void {
  for (let index: u32 = 0; index < AGES * ORDER; index++) {
    const radians = (<f32>((index % ORDER) + 1) * Mathf.PI) / 11;
    store<i16>(residualsOf(rater) + index * 2, <i32>(radians * UNITS_PER_RADIAN));
  }
}
