import type { CallEvent, MediaSummary } from './generated/cellmos/v1/messages_pb.ts';

/** Where a probe's messages go: to Kafka, or straight to scoring. */
export interface MessageSink {
  event(event: CallEvent): void;
  summary(summary: MediaSummary): void;
}
