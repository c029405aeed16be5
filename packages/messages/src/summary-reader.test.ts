import { create, fromBinary, ScalarType, toBinary } from '@bufbuild/protobuf';
import type { DescField, DescMessage } from '@bufbuild/protobuf';
import { expect, it } from 'vitest';
import { BatchSchema, decodeBatch, MediaSummarySchema, MessageError } from './index.ts';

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
    fields.map((field) => {
      const value = valueOf(field);
      return [field.localName, field.fieldKind === 'list' ? [value, value] : value];
    }),
  );
}

const summaries = [filled(MediaSummarySchema), {}, { flow: {}, state: {}, reports: [{}] }];
const bytes = toBinary(BatchSchema, create(BatchSchema, { version: 1, summaries }));

it('reads every field of the schema, set or not, as the library does', () => {
  expect(decodeBatch(bytes).summaries).toEqual(fromBinary(BatchSchema, bytes).summaries);
});

it('passes over fields that a later version has added', () => {
  const later = create(BatchSchema, { version: 1, summaries: [{ dscp: 46 }] });
  later.summaries[0]!.$unknown = [{ no: 99, wireType: 2, data: Uint8Array.of(2, 112, 1) }];
  expect(decodeBatch(toBinary(BatchSchema, later)).summaries).toMatchObject([{ dscp: 46 }]);
});

it('refuses a summary that is cut off anywhere', () => {
  const one = create(BatchSchema, { version: 1, summaries: summaries.slice(0, 1) });
  const whole = toBinary(BatchSchema, one);
  for (let length = 3; length < whole.length; length++) {
    expect(() => decodeBatch(whole.subarray(0, length)), `${length}`).toThrow(MessageError);
  }
});
