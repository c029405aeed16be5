// The parameters of the frame being rated, whatever its codec.
import { FrameField } from './layout';
import { Rater } from './state';

export const frameRecord = memory.data(<i32>FrameField.Count * 4, 16);
export const frequencies = frameRecord + <usize>FrameField.Frequencies * 4;

/** The gain predictors start from this, and concealment sinks no lower. */
export const LEAST_CORRECTION_DB: f32 = -14;

export function field(index: i32): f32 {
  return load<f32>(frameRecord + <usize>index * 4);
}

export function setField(index: i32, value: f32): void {
  store<f32>(frameRecord + <usize>index * 4, value);
}

/** How a CELP codec predicts its gain and conceals a lost frame. */
@unmanaged
export class Codec {
  order: i32;
  subframes: i32;
  /** The gain predictor's weights, the newest first. */
  weight1: f32;
  weight2: f32;
  weight3: f32;
  weight4: f32;
  /** For each lost subframe, the predictor's memory takes its own mean less this. */
  lossDb: f32;
  /** What concealment adds to the lag and keeps of each gain, by subframe. */
  lagStep: f32;
  pitchGainKept: f32;
  codeGainKept: f32;
  /** The mean frequencies in units of pi / 16384, towards which concealment moves; or 0. */
  meanFrequencies: usize;
  model: usize;
}

export function pushCorrection(rater: Rater, correctionDb: f32): void {
  rater.correction4 = rater.correction3;
  rater.correction3 = rater.correction2;
  rater.correction2 = rater.correction1;
  rater.correction1 = correctionDb;
}

export function meanCorrectionDb(rater: Rater): f32 {
  return (rater.correction1 + rater.correction2 + rater.correction3 + rater.correction4) * 0.25;
}

/** G.729 3.9.1, TS 26.090 5.8 and TS 26.190 5.9: the energy is predicted, and then corrected. */
export function setGains(
  rater: Rater,
  codec: Codec,
  subframe: i32,
  pitchGain: f32,
  correctionDb: f32,
  meanDb: f32,
): void {
  const predictedDb =
    codec.weight1 * rater.correction1 +
    codec.weight2 * rater.correction2 +
    (codec.weight3 * rater.correction3 + codec.weight4 * rater.correction4);
  setField(FrameField.PitchGains + subframe, pitchGain);
  setField(FrameField.CodeGainsDb + subframe, meanDb + predictedDb + correctionDb);
  pushCorrection(rater, correctionDb);
}

/** Reads a row of pitch gain and correction. */
export function setGainRow(
  rater: Rater,
  codec: Codec,
  subframe: i32,
  row: usize,
  meanDb: f32,
): void {
  setGains(rater, codec, subframe, load<f32>(row), load<f32>(row, 4), meanDb);
}

/** Takes the lag and the gains through a frame that never came, as the listener's decoder will. */
export function concealExcitation(rater: Rater, codec: Codec): void {
  for (let subframe = 0; subframe < codec.subframes; subframe++) {
    pushCorrection(rater, max(meanCorrectionDb(rater) - codec.lossDb, LEAST_CORRECTION_DB));
    rater.lag += codec.lagStep;
    rater.pitchGain *= codec.pitchGainKept;
    rater.codeGainDb += 20 * Mathf.log10(codec.codeGainKept);
  }
}
