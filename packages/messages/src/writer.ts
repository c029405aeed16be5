// The library's encoder takes longer over a message than the probe takes to make it, since it
// allocates for every field. This one follows the same schema, into one buffer.
import { ScalarType, type DescField, type DescMessage } from '@bufbuild/protobuf';
import { WireType } from '@bufbuild/protobuf/wire';

type Message = Record<string, unknown>;
type Write<Value> = (value: Value) => void;

/** A larger message is refused. */
const MAX_ENCODED_BYTES = 64 << 20;
const MAX_VARINT_BYTES = 5;
/** Enough for a tag and any number. */
const MAX_NUMBER_BYTES = 16;

let buffer = Buffer.allocUnsafeSlow(1 << 16);
let at = 0;

function reserve(bytes: number): void {
  if (at + bytes <= buffer.length) return;
  if (at + bytes > MAX_ENCODED_BYTES) throw new RangeError(`it is over ${MAX_ENCODED_BYTES} bytes`);
  buffer = Buffer.concat([buffer], Math.min(2 * (at + bytes), MAX_ENCODED_BYTES));
}

function varint(value: number): void {
  if (value >>> 0 !== value) throw new RangeError(`invalid uint32: ${value}`);
  for (; value >= 0x80; value >>>= 7) buffer[at++] = value | 0x80;
  buffer[at++] = value;
}

/** Most lengths take one byte, so that is left, and a longer content is moved. */
function delimited<Value>(write: Write<Value>): Write<Value> {
  return (value) => {
    const start = ++at;
    write(value);
    const length = at - start;
    if (length >= 0x80) {
      reserve(MAX_VARINT_BYTES);
      buffer.copyWithin(start + Math.floor((31 - Math.clz32(length)) / 7), start, at);
    }
    at = start - 1;
    varint(length);
    at += length;
  };
}

function text(value: string): void {
  reserve(3 * value.length);
  at += buffer.write(value, at);
}

function bytes(value: Uint8Array): void {
  reserve(value.length);
  buffer.set(value, at);
  at += value.length;
}

function sint32(value: number): void {
  if ((value | 0) !== value) throw new RangeError(`invalid int32: ${value}`);
  varint(((value << 1) ^ (value >> 31)) >>> 0);
}

const SCALARS: Partial<Record<ScalarType, [WireType, Write<never>]>> = {
  [ScalarType.UINT32]: [WireType.Varint, varint],
  [ScalarType.SINT32]: [WireType.Varint, sint32],
  [ScalarType.BOOL]: [WireType.Varint, (value: boolean) => varint(Number(value))],
  [ScalarType.FIXED32]: [WireType.Bit32, (value: number) => (at = buffer.writeUInt32LE(value, at))],
  [ScalarType.FLOAT]: [WireType.Bit32, (value: number) => (at = buffer.writeFloatLE(value, at))],
  [ScalarType.DOUBLE]: [WireType.Bit64, (value: number) => (at = buffer.writeDoubleLE(value, at))],
  [ScalarType.STRING]: [WireType.LengthDelimited, delimited(text)],
  [ScalarType.BYTES]: [WireType.LengthDelimited, delimited(bytes)],
};

function valueWriter(field: DescField): Write<unknown> {
  const known = field.message
    ? ([WireType.LengthDelimited, delimited(messageWriter(field.message))] as const)
    : SCALARS[field.scalar ?? ScalarType.UINT32];
  if (!known) throw new TypeError(`${field.toString()} has a type that cannot be written`);
  const [wireType, write] = known;
  const tag = (field.number << 3) | wireType;
  return (value) => {
    reserve(MAX_NUMBER_BYTES);
    varint(tag);
    write(value as never);
  };
}

function fieldWriter(field: DescField): Write<Message> {
  const write = valueWriter(field);
  const { localName, oneof } = field;
  if (oneof) {
    return (message) => {
      const chosen = message[oneof.localName] as { case?: string; value?: unknown } | undefined;
      if (chosen?.case === localName) write(chosen.value);
    };
  }
  if (field.fieldKind === 'list')
    return (message) => (message[localName] as unknown[] | undefined)?.forEach(write);
  const keepsZero = field.proto.proto3Optional;
  return (message) => {
    const value = message[localName];
    const isZero = value === 0 || value === '' || value === false || isEmptyBytes(value);
    if (value !== undefined && (keepsZero || !isZero)) write(value);
  };
}

function isEmptyBytes(value: unknown): boolean {
  return value instanceof Uint8Array && value.length === 0;
}

function messageWriter({ fields }: DescMessage): Write<Message> {
  const writers = fields.toSorted((a, b) => a.number - b.number).map(fieldWriter);
  return (message) => {
    for (const write of writers) write(message);
  };
}

export function encoderOf(schema: DescMessage): (message: Message) => Uint8Array {
  const write = messageWriter(schema);
  return (message) => {
    at = 0;
    write(message);
    return new Uint8Array(buffer.subarray(0, at));
  };
}
