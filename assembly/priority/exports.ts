export { sourcePosition, sourceStart } from '../capture/merge';
export { setShares } from './classes';
export { frameRecord } from './frame';
export { markRecord, startMarking } from './mark';
export { packetInput, readPacket } from './packet-input';
export {
  classifyPriority,
  payloadInput,
  ratePayload,
  raterState,
  raterStateBytes,
  ratingRecord,
} from './payload';
export { setMethod } from './rate';
export { priorityTrace, startPriorityTrace, tracedPackets } from './weights';
