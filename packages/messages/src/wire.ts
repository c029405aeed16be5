// The library's reflective decoder takes longer over a message than scoring does. So summaries and
// events are read by tables, which a test holds to the schema field by field.
import { BinaryReader, type WireType } from '@bufbuild/protobuf/wire';

/** How to read each field, by its number. */
export type Fields<Message> = Record<number, (wire: Wire, message: Message) => unknown>;

export class Wire extends BinaryReader {
  private readonly buffer: Buffer;

  constructor(bytes: Uint8Array) {
    super(bytes);
    this.buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  override string(): string {
    const end = this.endOfField();
    const start = this.pos;
    this.pos = end;
    return this.buffer.toString('utf8', start, end);
  }

  /** Reads into `message`, since a message that comes twice is merged. */
  message<Message>(fields: Fields<Message>, message: Message, end = this.endOfField()): Message {
    while (this.pos < end) {
      const tag = this.uint32();
      const number = tag >>> 3;
      if (number === 0) throw new RangeError('illegal tag: field no 0');
      const read = fields[number];
      if (read) read(this, message);
      else this.skip((tag & 7) as WireType, number);
    }
    if (this.pos > end) throw new RangeError('a field runs past the end of its message');
    return message;
  }

  private endOfField(): number {
    const end = this.uint32() + this.pos;
    if (end > this.len) throw new RangeError('premature EOF');
    return end;
  }
}
