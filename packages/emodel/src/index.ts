export type { Codec, Sourced } from './codecs/codec.ts';
export { accessOfCodec, CODECS, findCodec, lookupIn, requireCodec } from './codecs/lookup.ts';
export type { CodecLookup } from './codecs/lookup.ts';
export { codecTable, parseCodecOverride, type CodecOverride } from './codecs/overrides.ts';
export { calibrate, PROFILES, type Calibration, type Profile } from './codecs/profiles.ts';
export { MAX_DELAY_MS } from './integrated/delay-table.ts';
export { MAX_BURST_RATIO, MAX_MODELLED_LOSS_PERCENT } from './integrated/loss.ts';
export { MOBILITY_TERMS, type Mobility, type MobilityTerms } from './integrated/mobility.ts';
export {
  R_NETWORK_CEILING,
  scoreIntegrated,
  type Conditions,
  type IntegratedScore,
} from './integrated/score.ts';
export { g107, type G107Result } from './itu/g107.ts';
export { g1071, type G1071Inputs, type G1071Result } from './itu/g1071.ts';
export { g1072, type G1072Inputs, type G1072Result } from './itu/g1072.ts';
export { DELAY_CLASSES, G107_DEFAULTS, type G107Inputs } from './itu/inputs.ts';
export { mouthToEarMs, predict, PREDICTION_RANGES } from './prediction/predict.ts';
export type { DelayParts, Prediction, PredictionInputs } from './prediction/predict.ts';
export { mostDelayMs, mostLossPercent, type Target } from './prediction/solve.ts';
export { SATISFACTION_CLASSES, satisfactionClass, type SatisfactionClass } from './satisfaction.ts';
export { mosFromR, R_MAX, rFromMos, type Band } from './scales.ts';
