import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { BatchSchema } from './generated/cellmos/v1/messages_pb.ts';
import type { Batch } from './generated/cellmos/v1/messages_pb.ts';

export const FORMAT_VERSION = 1;
export const HEARTBEAT_MS = 5000;

export class MessageError extends Error {}

export function encodeBatch(
  content: Partial<Pick<Batch, 'events' | 'summaries' | 'heartbeats'>>,
): Uint8Array {
  return toBinary(BatchSchema, create(BatchSchema, { version: FORMAT_VERSION, ...content }));
}

export function decodeBatch(bytes: Uint8Array): Batch {
  let batch: Batch;
  try {
    batch = fromBinary(BatchSchema, bytes);
  } catch (cause) {
    throw new MessageError(`not a cellmos batch: ${String(cause)}`, { cause });
  }
  if (batch.version === 0) throw new MessageError('not a cellmos batch: it has no version');
  if (batch.version > FORMAT_VERSION) {
    throw new MessageError(`format version ${batch.version} is newer than ${FORMAT_VERSION}`);
  }
  return batch;
}
