export {
  Format,
  MAX_SOURCES,
  MODE_EVS_IO,
  MODE_UNKNOWN,
  SignalKind,
  SourceState,
  TunnelDirection,
  WINDOW_MS,
} from '@cellmos/assembly/layout';
export { formatAddress } from './address.ts';
export { CaptureKernel } from './capture.ts';
export type { CaptureCounters } from './counters.ts';
export type {
  AddressPair,
  CaptureListener,
  Flow,
  Progress,
  RawWindow,
  Signal,
  StreamHandle,
} from './capture-types.ts';
export { measureWindow, TimingError } from './measure.ts';
export type { Measurement, MeasureOptions, RunningState } from './measure.ts';
export * from './playout/index.ts';
export * from './priority/index.ts';
