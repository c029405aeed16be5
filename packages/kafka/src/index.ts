export { MAX_BATCH_BYTES } from './codecs.ts';
export { KafkaRefusal } from './errors.ts';
export { Outbox } from './outbox.ts';
export type { LogRecord, Partition } from './partition.ts';
export { Producer, type OutgoingRecord } from './producer.ts';
export { Reader, type Commit } from './reader.ts';
export type { KafkaSettings } from './settings.ts';
export { SpoolError } from './spool-lock.ts';
export { atMost, backOffMs, rest, untilAborted } from './waiting.ts';
