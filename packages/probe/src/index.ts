export {
  CaptureError,
  captureFrom,
  openCapture,
  openCaptures,
  type CaptureInput,
} from './capture/open.ts';
export { readCaptures, type ReadHooks } from './capture/read.ts';
export { describeContents, warningsOf } from './capture/warnings.ts';
export type { ProbeCounters } from './counters.ts';
export { Probe, type ProbeSettings } from './probe.ts';
export { inputsOf, openInputs, type Inputs, type InputSettings } from './inputs.ts';
export { passingFragments } from './live/interface.ts';
export { newIdentityKey, Pseudonyms } from './sip/pseudonyms.ts';
