// Sends Kafka requests that were packed ahead of time. Packing is a probe's work, done on its own
// machine, and would take a quarter of the two cores that are being measured.
import { equal } from 'node:assert';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { OutgoingRecord } from '@cellmos/kafka';

export const PARTITIONS = 12;
/** Before compression, as in a probe. */
const BATCH_BYTES = 900 << 10;
const [PRODUCE, VERSION, ALL_REPLICAS, TIMEOUT_MS, MAGIC, GZIP, NONE] = [
  0, 7, -1, 30_000, 2, 1, -1,
];

const CRC32C = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f63b78 : 0);
  return crc;
});

function crc32c(bytes: Buffer): number {
  let crc = -1;
  for (const byte of bytes) crc = (CRC32C[(crc ^ byte) & 0xff] ?? 0) ^ (crc >>> 8);
  return ~crc;
}

function int(bytes: number, value: number): Buffer {
  const wide = Buffer.alloc(8);
  wide.writeBigInt64BE(BigInt(value));
  return wide.subarray(8 - bytes);
}

function varint(value: number): Buffer {
  const bytes = [];
  let zigzag = (value << 1) ^ (value >> 31);
  for (; zigzag > 0x7f; zigzag >>>= 7) bytes.push((zigzag & 0x7f) | 0x80);
  return Buffer.from([...bytes, zigzag]);
}

function sized(...parts: Buffer[]): Buffer {
  return Buffer.concat([
    int(
      4,
      parts.reduce((bytes, part) => bytes + part.length, 0),
    ),
    ...parts,
  ]);
}

/** A Produce request that holds one record batch, as Kafka's protocol guide lays them out. */
async function requestOf(topic: string, partition: number, values: Buffer[]): Promise<Buffer> {
  const records = values.flatMap((value, index) => {
    // Attributes, time delta, offset delta, no key, the value; and after it, no headers.
    const head = Buffer.concat([0, 0, index, NONE, value.length].map(varint));
    return [varint(head.length + value.length + 1), head, value, varint(0)];
  });
  const checked = Buffer.concat([
    ...[int(2, GZIP), int(4, values.length - 1), int(8, Date.now()), int(8, Date.now())],
    ...[int(8, NONE), int(2, NONE), int(4, NONE), int(4, values.length)],
    await promisify(gzip)(Buffer.concat(records)),
  ]);
  return sized(
    ...[int(2, PRODUCE), int(2, VERSION), int(4, 0), int(2, NONE)],
    ...[int(2, NONE), int(2, ALL_REPLICAS), int(4, TIMEOUT_MS)],
    ...[int(4, 1), int(2, topic.length), Buffer.from(topic), int(4, 1), int(4, partition)],
    sized(int(8, 0), sized(int(4, NONE), int(1, MAGIC), int(4, crc32c(checked)), checked)),
  );
}

export class Sender {
  private readonly socket: Socket;

  constructor(
    broker: string,
    private readonly topicPrefix: string,
  ) {
    const [host, port] = broker.split(':');
    this.socket = connect({ host, port: Number(port), noDelay: true });
  }

  /** A batch for each partition, or several if they would be too large. */
  pack(records: OutgoingRecord[]): Promise<Buffer[]> {
    const batches: { topic: string; partition: number; values: Buffer[]; bytes: number }[] = [];
    for (const record of records) {
      const [topic, partition] = [`${this.topicPrefix}.${record.topic}`, record.lane % PARTITIONS];
      let batch = batches.findLast((one) => one.topic === topic && one.partition === partition);
      if (!batch || batch.bytes + record.value.length > BATCH_BYTES) {
        batches.push((batch = { topic, partition, values: [], bytes: 0 }));
      }
      batch.values.push(record.value);
      batch.bytes += record.value.length;
    }
    return Promise.all(batches.map((one) => requestOf(one.topic, one.partition, one.values)));
  }

  async send(requests: Buffer[]): Promise<void> {
    for (const request of requests) {
      this.socket.write(request);
      const [response] = (await once(this.socket, 'data')) as [Buffer];
      // After the size, the correlation id, one topic's name and one partition's number.
      equal(response.readInt16BE(22 + response.readInt16BE(12)), 0, 'Kafka refused a batch');
    }
  }

  close(): void {
    this.socket.destroy();
  }
}
