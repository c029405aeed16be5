import { BinaryReader } from '@bufbuild/protobuf/wire';
import { BatchSchema, decodeBatch, encodeBatch, type MediaSummary } from '@cellmos/messages';

const EMPTY_BATCH = encodeBatch({});

/** Decodes one summary of a batch that has been decoded whole before. */
export function summaryAt(batch: Uint8Array, index: number): MediaSummary | undefined {
  const reader = new BinaryReader(batch);
  for (let passed = 0; reader.pos < reader.len;) {
    const start = reader.pos;
    const [field, type] = reader.tag();
    reader.skip(type, field);
    if (field !== BatchSchema.field.summaries.number || passed++ < index) continue;
    return decodeBatch(Buffer.concat([EMPTY_BATCH, batch.subarray(start, reader.pos)]))
      .summaries[0];
  }
  return undefined;
}
