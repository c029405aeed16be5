/** A partition is not fetched while this much of it waits. One fetch may add to that. */
const MAX_QUEUED_BYTES = 8 << 20;
/** What a record costs in memory beside its value. */
const RECORD_BYTES = 200;

export class LogRecord {
  /**
   * Kept as text, on V8's heap. Buffers that outlive a moment force a full collection every 64 MiB,
   * and each of those walks the whole table of calls.
   */
  private readonly latin1: string | undefined;

  /** `timeMs` is when Kafka took it. `value` is null where its batch would not decompress. */
  constructor(
    readonly topic: string,
    readonly partition: number,
    readonly offset: number,
    readonly timeMs: number,
    value: Buffer | null,
  ) {
    this.latin1 = value?.toString('latin1');
  }

  get bytes(): number {
    return (this.latin1?.length ?? 0) + RECORD_BYTES;
  }

  /** A new copy each time. */
  readValue(): Buffer | null {
    return this.latin1 === undefined ? null : Buffer.from(this.latin1, 'latin1');
  }
}

/** The records of one partition that have been fetched and not yet taken. */
export class Partition {
  private records: LogRecord[] = [];
  private taken = 0;
  private bytes = 0;
  /** Every record from before this time has been fetched. */
  private completeMs = 0;
  private end = { offset: Infinity, atMs: 0 };

  constructor(public fetchedOffset: number) {}

  get head(): LogRecord | undefined {
    return this.records[this.taken];
  }

  /** Every record from before this time has been taken. */
  get takenToMs(): number {
    return this.head?.timeMs ?? this.completeMs;
  }

  get nextOffset(): number {
    return this.head?.offset ?? this.fetchedOffset;
  }

  get lag(): number {
    const endOffset = Math.max(this.end.atMs > 0 ? this.end.offset : 0, this.fetchedOffset);
    return endOffset - this.nextOffset;
  }

  get isFull(): boolean {
    return this.bytes >= MAX_QUEUED_BYTES;
  }

  take(): void {
    if (!this.head) return;
    this.bytes -= this.head.bytes;
    this.taken++;
    if (this.taken * 2 < this.records.length) return;
    this.records = this.records.slice(this.taken);
    this.taken = 0;
  }

  add(record: LogRecord): void {
    this.records.push(record);
    this.bytes += record.bytes;
    this.completeMs = Math.max(this.completeMs, record.timeMs);
    this.fetchedTo(record.offset + 1);
  }

  /** Also passes offsets that hold no record, such as a transaction's markers. */
  fetchedTo(offset: number): void {
    this.fetchedOffset = offset;
    if (offset >= this.end.offset) this.completeMs = Math.max(this.completeMs, this.end.atMs);
  }

  /** The partition held the offsets from `low` up to `high` at a time. */
  spanned(low: number, high: number, atMs: number): void {
    this.end = { offset: high, atMs };
    this.fetchedTo(Math.max(this.fetchedOffset, low));
  }
}
