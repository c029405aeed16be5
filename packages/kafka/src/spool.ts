// What a probe has yet to deliver, as one file for each segment: NUMBER-MESSAGES.segment.
//
//   segment = CRC-32 of the rest (4) | record…
//   record  = topic (1: 0 events, 1 summaries) | lane (4) | length (4) | value
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { OutgoingRecord } from './producer.ts';
import { lockFolder, textOf } from './spool-lock.ts';

const CRC_BYTES = 4;
const HEADER_BYTES = 9;
const SEGMENT_NAME = /^(\d{15})-(\d+)\.segment$/;
/** Segments that the disk refuses are held in memory, up to this size. */
const MAX_UNWRITTEN_BYTES = 64 << 20;

export interface Segment {
  name: string;
  messages: number;
  bytes: number;
  unwritten?: Buffer;
}

function encode(records: OutgoingRecord[]): Buffer {
  const parts = records.flatMap(({ topic, lane, value }) => {
    const header = Buffer.alloc(HEADER_BYTES, 0);
    header.writeUInt8(topic === 'events' ? 0 : 1, 0);
    header.writeUInt32BE(lane, 1);
    header.writeUInt32BE(value.length, 5);
    return [header, value];
  });
  const bytes = Buffer.concat([Buffer.alloc(CRC_BYTES), ...parts]);
  bytes.writeUInt32BE(crc32(bytes.subarray(CRC_BYTES)));
  return bytes;
}

function decode(bytes: Buffer): OutgoingRecord[] {
  if (bytes.readUInt32BE() !== crc32(bytes.subarray(CRC_BYTES))) throw new Error('it is damaged');
  const records: OutgoingRecord[] = [];
  for (let at = CRC_BYTES; at < bytes.length;) {
    const end = at + HEADER_BYTES + bytes.readUInt32BE(at + 5);
    records.push({
      topic: bytes[at] === 0 ? 'events' : 'summaries',
      lane: bytes.readUInt32BE(at + 1),
      value: bytes.subarray(at + HEADER_BYTES, end),
    });
    at = end;
  }
  return records;
}

export class Spool {
  bytes = 0;
  /** Messages lost to the cap or to damage. An earlier run's count is kept until it is reported. */
  dropped: number;
  /** Oldest first. */
  private readonly segments = new Set<Segment>();
  private unwrittenBytes = 0;
  private nextNumber = 0;
  private readonly unlock: () => void;

  constructor(
    private readonly folder: string,
    private readonly warn: (line: string) => void,
  ) {
    this.unlock = lockFolder(folder);
    this.dropped = Number(textOf(join(folder, 'dropped'))) || 0;
    for (const name of readdirSync(folder).sort()) {
      const [, number, messages] = SEGMENT_NAME.exec(name) ?? [];
      if (number === undefined) continue;
      this.nextNumber = Number(number) + 1;
      this.list({ name, messages: Number(messages), bytes: statSync(join(folder, name)).size });
    }
  }

  append(records: OutgoingRecord[], messages: number): void {
    const content = encode(records);
    const name = `${String(this.nextNumber++).padStart(15, '0')}-${messages}.segment`;
    const segment: Segment = { name, messages, bytes: content.length };
    try {
      writeFileSync(join(this.folder, name), content, { mode: 0o600 });
    } catch (error) {
      this.warn(`cannot write to the spool: ${(error as NodeJS.ErrnoException).code}`);
      if (this.unwrittenBytes >= MAX_UNWRITTEN_BYTES) return this.countDrops(messages);
      segment.unwritten = content;
      this.unwrittenBytes += content.length;
    }
    this.list(segment);
  }

  /** Drops the oldest until the rest fit. */
  trim(maxBytes: number): void {
    for (const segment of this.segments) {
      if (this.bytes <= maxBytes) return;
      this.warn('the spool is full, so its oldest messages are being dropped');
      this.drop(segment);
    }
  }

  /** The oldest segments that fit a size, and always one if there is any. */
  peek(maxBytes: number): { segments: Segment[]; records: OutgoingRecord[] } {
    const found = { segments: [] as Segment[], records: [] as OutgoingRecord[] };
    let bytes = 0;
    for (const segment of this.segments) {
      bytes += segment.bytes;
      if (bytes > maxBytes && found.segments.length > 0) break;
      try {
        const content = segment.unwritten ?? readFileSync(join(this.folder, segment.name));
        found.records.push(...decode(content));
        found.segments.push(segment);
      } catch {
        this.warn(`${segment.name} in the spool is damaged, and is dropped`);
        this.drop(segment);
      }
    }
    return found;
  }

  delivered(segments: Segment[]): void {
    for (const segment of segments) {
      // The cap can drop a segment while it is on its way.
      if (this.segments.has(segment)) this.remove(segment);
      else this.countDrops(-segment.messages);
    }
  }

  countDrops(messages: number): void {
    this.dropped += messages;
    try {
      writeFileSync(join(this.folder, 'dropped'), String(this.dropped));
    } catch {
      // The disk may be full, and the count still reaches the heartbeats and the metrics.
    }
  }

  close(dropsAreReported: boolean): void {
    if (dropsAreReported) rmSync(join(this.folder, 'dropped'), { force: true });
    for (const segment of this.segments) if (segment.unwritten) this.drop(segment);
    this.unlock();
  }

  private list(segment: Segment): void {
    this.segments.add(segment);
    this.bytes += segment.bytes;
  }

  private drop(segment: Segment): void {
    this.remove(segment);
    this.countDrops(segment.messages);
  }

  private remove(segment: Segment): void {
    this.segments.delete(segment);
    this.bytes -= segment.bytes;
    if (segment.unwritten) this.unwrittenBytes -= segment.bytes;
    try {
      rmSync(join(this.folder, segment.name), { force: true });
    } catch {
      // On a disk that has gone read-only it is sent again at the next start, and counted once.
    }
  }
}
