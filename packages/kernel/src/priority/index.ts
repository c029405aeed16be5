export {
  DropClass,
  FEATURES as PRIORITY_FEATURES,
  HIDDEN_UNITS as PRIORITY_HIDDEN_UNITS,
  MAX_PRIORITY,
  ModelField as PriorityModelField,
  ONSET_PRIORITY,
  SPEECH_PRIORITY,
} from '@cellmos/assembly/priority/layout';
export { PayloadRater, type FrameParameters, type Rating } from './rater.ts';
export { CLASS_DSCP, DEFAULT_SHARES, PRIORITY_METHODS } from './settings.ts';
export type { PriorityBasis, PriorityMethod, PrioritySettings, Shares } from './settings.ts';
export type { MarkCounts, Marking, MarkingSettings } from './marking.ts';
export { tracePriorities, type RatedPacket, type TracedWindow } from './trace.ts';
