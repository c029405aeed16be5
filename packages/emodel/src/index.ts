export type { Codec, Sourced } from './codecs/codec.ts';
export { accessOfCodec, CODECS, findCodec } from './codecs/lookup.ts';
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
export { SATISFACTION_CLASSES, satisfactionClass, type SatisfactionClass } from './satisfaction.ts';
export { mosFromR, R_MAX, rFromMos, type Band } from './scales.ts';
