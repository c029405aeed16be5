import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { Database } from './database.ts';

const FIRST_BYTES = 16 << 10;
/** A length below this, or an ASCII character, takes one byte. */
const ONE_BYTE = 0x80;

/** Values in ClickHouse's RowBinary format. A number that is not finite is written as null or 0. */
export class RowBinary {
  length = 0;
  private buffer = Buffer.alloc(FIRST_BYTES);
  private view = new DataView(this.buffer.buffer);

  emptied(): this {
    this.length = 0;
    return this;
  }

  uint8(value: number): void {
    const at = this.take(1);
    this.buffer[at] = value;
  }

  /** Signed or not, as are the next two. All three round. */
  int16(value: number): void {
    const at = this.take(2);
    this.view.setInt16(at, Math.round(value), true);
  }

  int32(value: number): void {
    const at = this.take(4);
    this.view.setInt32(at, Math.round(value), true);
  }

  int64(value: number): void {
    const whole = Math.round(value);
    this.int32(whole);
    this.int32(Math.floor(whole / 2 ** 32));
  }

  float32(value: number): void {
    const at = this.take(4);
    this.view.setFloat32(at, Number.isFinite(value) ? value : 0, true);
  }

  float64(value: number): void {
    const at = this.take(8);
    this.view.setFloat64(at, Number.isFinite(value) ? value : 0, true);
  }

  /** The length of a string or an array. */
  count(value: number): void {
    for (; value >= ONE_BYTE; value >>>= 7) this.uint8(value | ONE_BYTE);
    this.uint8(value);
  }

  array<Item>(items: Item[], write: (row: RowBinary, item: Item) => void): void {
    this.count(items.length);
    for (const item of items) write(this, item);
  }

  bytes(value: Uint8Array): void {
    this.count(value.length);
    const at = this.take(value.length);
    this.buffer.set(value, at);
  }

  /** Short ASCII, which nearly all is, is copied faster here than by a call into Node. */
  text(value: string): void {
    const start = this.length;
    this.count(value.length);
    const at = this.take(value.length);
    const { buffer } = this;
    for (let index = 0; index < value.length; index++) {
      const code = value.charCodeAt(index);
      if (code >= ONE_BYTE) {
        this.length = start;
        return this.bytes(Buffer.from(value));
      }
      buffer[at + index] = code;
    }
  }

  /** Begins a Nullable value, which must follow if this returns true. */
  has<Value extends string | number>(value: Value | null): value is Value {
    const isPresent = typeof value === 'string' || Number.isFinite(value);
    this.uint8(isPresent ? 0 : 1);
    return isPresent;
  }

  textOrNull(value: string | null): void {
    if (this.has(value)) this.text(value);
  }

  float32OrNull(value: number | null): void {
    if (this.has(value)) this.float32(value);
  }

  /** `columns` are in the order in which each row was written. */
  async insert({ connection }: Database, table: string, columns: string[]): Promise<void> {
    if (this.length === 0) return;
    const rows = this.buffer.subarray(0, this.length);
    const insert = `INSERT INTO ${table} (${columns.join(', ')})`;
    await connection.insert(async (client) => {
      if (connection.isShared) {
        const values = Readable.from([rows], { objectMode: false });
        const { stream } = await client.exec({ query: `${insert} FORMAT RowBinary`, values });
        return finished(stream.resume());
      }
      // The embedded engine takes only text, and then has to be told the types.
      const described = await client.query({ query: `DESCRIBE ${table}`, format: 'JSONEachRow' });
      const known = await described.json<{ name: string; type: string }>();
      const types = new Map(known.map(({ name, type }) => [name, type]));
      await client.command({
        query: `${insert} SELECT * FROM format(RowBinary, {types:String}, base64Decode({rows:String}))`,
        query_params: {
          types: columns.map((name) => `${name} ${types.get(name)}`).join(', '),
          rows: rows.toString('base64'),
        },
      });
    });
  }

  /** Returns where the bytes go. It may replace the buffer, so call it first. */
  private take(bytes: number): number {
    const at = this.length;
    this.length += bytes;
    if (this.length > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow(2 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
      this.view = new DataView(larger.buffer);
    }
    return at;
  }
}
