import { create, fromBinary, ScalarType, toBinary } from '@bufbuild/protobuf';
import type { DescField, DescMessage } from '@bufbuild/protobuf';
import { expect, it } from 'vitest';
import {
  BatchSchema,
  CallEventSchema,
  decodeBatch,
  encodeBatch,
  HeartbeatSchema,
  MediaSummarySchema,
  MessageError,
} from './index.ts';

/** A value that no other field of its message has. */
function valueOf({ scalar, message, number }: DescField): unknown {
  if (message) return filled(message);
  if (scalar === ScalarType.STRING) return `é${number}`;
  if (scalar === ScalarType.BYTES) return Uint8Array.of(number, 255);
  if (scalar === ScalarType.BOOL) return true;
  if (scalar === ScalarType.SINT32) return -number;
  return scalar === ScalarType.FLOAT || scalar === ScalarType.DOUBLE ? number + 0.5 : number << 20;
}

function filled({ fields }: DescMessage): object {
  return Object.fromEntries(
    fields
      .filter(({ oneof }) => !oneof)
      .map((field) => {
        const value = valueOf(field);
        return [field.localName, field.fieldKind === 'list' ? [value, value] : value];
      }),
  );
}

const summaries = [filled(MediaSummarySchema), {}, { flow: {}, state: {}, reports: [{}] }];
const details = CallEventSchema.fields.filter(({ oneof }) => oneof);
const events = [
  {},
  ...details.flatMap((field) =>
    [valueOf(field), {}].map((value) => ({
      ...filled(CallEventSchema),
      detail: { case: field.localName, value },
    })),
  ),
];
const heartbeats = [filled(HeartbeatSchema), { spoolBytes: 0, sources: [''] }];
const batch = create(BatchSchema, { version: 1, summaries, events, heartbeats });
const bytes = toBinary(BatchSchema, batch);

it('reads every field of the schema, set or not, as the library does', () => {
  expect(decodeBatch(bytes)).toEqual(fromBinary(BatchSchema, bytes));
});

it('writes every field of the schema, set or not, as the library does', () => {
  expect(Buffer.from(bytes).equals(encodeBatch(batch))).toBe(true);
});

it.each([126, 127, 128, 16_383, 16_384, 2_097_152])('writes a field of %i bytes', (length) => {
  const timing = Uint8Array.from({ length }, (_, at) => at);
  const long = create(BatchSchema, { version: 1, summaries: [{ timing, codec: 'é'.repeat(64) }] });
  expect(Buffer.from(toBinary(BatchSchema, long)).equals(encodeBatch(long))).toBe(true);
});

it.each([-1, 0.5, 2 ** 32, NaN])('refuses to write %d as a count', (duplicates) => {
  const summary = create(MediaSummarySchema, { duplicates });
  expect(() => encodeBatch({ summaries: [summary] })).toThrow('invalid uint32');
});

it('passes over fields that a later version has added', () => {
  const later = create(BatchSchema, { version: 1, summaries: [{ dscp: 46 }] });
  later.summaries[0]!.$unknown = [{ no: 99, wireType: 2, data: Uint8Array.of(2, 112, 1) }];
  expect(decodeBatch(toBinary(BatchSchema, later)).summaries).toMatchObject([{ dscp: 46 }]);
});

it.each([{ summaries: summaries.slice(0, 1) }, { events: events.slice(1, 2) }])(
  'refuses a message that is cut off anywhere: %#',
  (content) => {
    const one = create(BatchSchema, { version: 1, ...content });
    const whole = toBinary(BatchSchema, one);
    for (let length = 3; length < whole.length; length++) {
      expect(() => decodeBatch(whole.subarray(0, length)), `${length}`).toThrow(MessageError);
    }
  },
);
