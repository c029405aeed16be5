export { findSimilar, findSimilarScalar, searchSegment, searchSignal } from '../dsp/similarity';
export { replayNext } from './emulate';
export {
  admitPacket,
  beginTalkspurt,
  newScheduler,
  observePacket,
  playoutChange,
  scalesTime,
  startScheduler,
} from './live';
export { traceTable } from './trace';
