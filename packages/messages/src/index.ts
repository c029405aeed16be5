export { create } from '@bufbuild/protobuf';
export { AgingMap } from './aging-map.ts';
export { decodeBatch, encodeBatch, FORMAT_VERSION, HEARTBEAT_MS, MessageError } from './batch.ts';
export { endpointKey, handsetKey, streamIdOf } from './keys.ts';
export * from './generated/cellmos/v1/messages_pb.ts';
export type { MessageSink } from './sink.ts';
export {
  checkEvent,
  checkHeartbeat,
  checkSummary,
  MAX_SPAN_MS,
  MIN_CAPTURE_LOSS_PACKETS,
} from './limits.ts';
