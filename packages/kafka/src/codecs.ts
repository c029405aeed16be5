// Other people's producers choose their own compression, and kafkajs reads only gzip.
import { promisify } from 'node:util';
import { gunzipSync, gzip } from 'node:zlib';
import { Decompress } from 'fzstd';
import kafkajs from 'kafkajs';
import lz4 from 'lz4js';
import snappy from 'snappyjs';

export const MAX_BATCH_BYTES = 64 << 20;
/** The key of each record that stands in for one of a batch that would not decompress. */
export const UNREADABLE_KEY = Buffer.from([0xff, 0x00, 0xff]);
const MAX_STAND_INS = 1 << 18;
const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;

type Decompressor = (bytes: Buffer) => Uint8Array | Promise<Uint8Array>;

function gather(produce: (add: (block: Uint8Array) => void) => void): Buffer {
  const blocks: Uint8Array[] = [];
  let bytes = 0;
  produce((block) => {
    bytes += block.length;
    if (bytes > MAX_BATCH_BYTES) throw new RangeError('the batch is too large');
    blocks.push(block);
  });
  return Buffer.concat(blocks);
}

/** Java's producer frames its blocks; librdkafka sends one bare. */
const unsnappy: Decompressor = (bytes) =>
  gather((add) => {
    if (!bytes.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC)) {
      return add(snappy.uncompress(bytes, MAX_BATCH_BYTES));
    }
    for (let at = XERIAL_HEADER_BYTES; at < bytes.length;) {
      const end = at + 4 + bytes.readUInt32BE(at);
      add(snappy.uncompress(bytes.subarray(at + 4, end), MAX_BATCH_BYTES));
      at = end;
    }
  });

const unlz4: Decompressor = (bytes) => {
  // An LZ4 sequence expands at most 255-fold. Pages that are never written cost nothing.
  const output = new Uint8Array(Math.min(bytes.length * 255, MAX_BATCH_BYTES));
  const length = lz4.decompressFrame(bytes, output);
  if (length > output.length) throw new RangeError('the batch is too large');
  return output.slice(0, length);
};

const unzstd: Decompressor = (bytes) => gather((add) => new Decompress(add).push(bytes, true));

/** At once: a buffer that waited for another thread would last until a full collection. */
const ungzip: Decompressor = (bytes) => gunzipSync(bytes, { maxOutputLength: MAX_BATCH_BYTES });

/**
 * An error here would fail the whole fetch, at the same offset for ever. So kafkajs is given empty
 * records instead, of which it reads as many as the batch declares.
 */
function standIns(): Buffer {
  const bytes: number[] = [];
  for (let index = 0; index < MAX_STAND_INS; index++) {
    const zigzag = index * 2;
    const offsetDelta = [(zigzag & 0x7f) | 0x80, ((zigzag >> 7) & 0x7f) | 0x80, zigzag >> 14];
    // Attributes, time delta, offset delta, key, no value, no headers. Lengths are zigzag too.
    const record = [0, 0, ...offsetDelta, UNREADABLE_KEY.length * 2, ...UNREADABLE_KEY, 1, 0];
    bytes.push(record.length * 2, ...record);
  }
  return Buffer.from(bytes);
}

export function registerCodecs(): void {
  const { CompressionCodecs, CompressionTypes } = kafkajs;
  const reader = (decompressor: Decompressor): object => ({
    async decompress(bytes: Buffer): Promise<Buffer> {
      try {
        const { buffer, byteOffset, length } = await decompressor(bytes);
        return Buffer.from(buffer, byteOffset, length);
      } catch {
        return standIns();
      }
    },
  });
  CompressionCodecs[CompressionTypes.GZIP] = () => ({
    ...reader(ungzip),
    compress: (encoder: { buffer: Buffer }) => promisify(gzip)(encoder.buffer),
  });
  CompressionCodecs[CompressionTypes.Snappy] = () => reader(unsnappy);
  CompressionCodecs[CompressionTypes.LZ4] = () => reader(unlz4);
  CompressionCodecs[CompressionTypes.ZSTD] = () => reader(unzstd);
}
