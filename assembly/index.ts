export {
  openSources,
  readSources,
  sourceEnd,
  sourceFilled,
  sourceRoom,
  sourceState,
} from './capture/merge';
export { counterRecord, measureRecord, signalRecord, windowRecord } from './records';
export { timingInput } from './rtp/arrivals';
export { measure } from './rtp/measure';
export { missingUpTo, packetsMissing, packetsSent, packetsUpTo } from './rtp/sequence';
export { clockUs, endAllStreams, endStream, idleUntil, lastPacketUs } from './rtp/table';
export { closeWindow, expectEnd } from './rtp/window';
export * from './playout/exports';
export * from './priority/exports';
