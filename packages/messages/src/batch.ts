import { create, fromBinary } from '@bufbuild/protobuf';
import { readEvent } from './event-reader.ts';
import { BatchSchema, HeartbeatSchema } from './generated/cellmos/v1/messages_pb.ts';
import type { Batch } from './generated/cellmos/v1/messages_pb.ts';
import { readSummary } from './summary-reader.ts';
import { Wire, type Fields } from './wire.ts';
import { encoderOf } from './writer.ts';

export const FORMAT_VERSION = 1;
export const HEARTBEAT_MS = 5000;

export class MessageError extends Error {}

const encode = encoderOf(BatchSchema);

export function encodeBatch({
  events,
  summaries,
  heartbeats,
}: Partial<Pick<Batch, 'events' | 'summaries' | 'heartbeats'>>): Uint8Array {
  return encode({ version: FORMAT_VERSION, events, summaries, heartbeats });
}

const BATCH: Fields<Batch> = {
  1: (wire, batch) => (batch.version = wire.uint32()),
  2: (wire, batch) => batch.events.push(readEvent(wire)),
  3: (wire, batch) => batch.summaries.push(readSummary(wire)),
  4: (wire, batch) => batch.heartbeats.push(fromBinary(HeartbeatSchema, wire.bytes())),
};

export function decodeBatch(bytes: Uint8Array): Batch {
  let batch: Batch;
  try {
    batch = new Wire(bytes).message(BATCH, create(BatchSchema), bytes.length);
  } catch (cause) {
    throw new MessageError(`not a cellmos batch: ${String(cause)}`, { cause });
  }
  if (batch.version === 0) throw new MessageError('not a cellmos batch: it has no version');
  if (batch.version > FORMAT_VERSION) {
    throw new MessageError(`format version ${batch.version} is newer than ${FORMAT_VERSION}`);
  }
  return batch;
}
