import type { CallRecord, RowSink, StreamWindow } from '@cellmos/scoring';
import { Batch } from './batch.ts';
import type { Database } from './database.ts';
import type { ProbeRow } from './probes/probes.ts';
import { firstLine, StoreError } from './store-error.ts';

const MIB = 1 << 20;
/** Written batches whose memory is kept: as many as `ready` lets a producer have at once. */
const MAX_SPENT = 3;

export interface WriterLimits {
  /** A batch is written when it reaches this size… */
  batchBytes: number;
  /** …or this age. A failed write is tried again after as long. */
  batchAgeMs: number;
  /** Rows beyond this are refused. Only a producer that does not await `ready` gets there. */
  maxBytes: number;
}

export const DEFAULT_LIMITS: WriterLimits = {
  batchBytes: 8 * MIB,
  batchAgeMs: 1000,
  maxBytes: 512 * MIB,
};

export interface WriterEvents {
  written(): void;
  /** A write that nobody awaits has failed. Its rows are kept. */
  failed(error: Error): void;
}

/** Collects rows into batches, and keeps each until it is on disk. */
export class RowWriter implements RowSink {
  readonly written = { windows: 0, calls: 0 };
  private open = new Batch();
  private readonly sealed: Batch[] = [];
  private readonly spent: Batch[] = [];
  private writing: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly database: Database,
    private readonly events: WriterEvents,
    private readonly limits: WriterLimits,
  ) {}

  get bufferedBytes(): number {
    return this.sealed.reduce((bytes, batch) => bytes + batch.bytes, this.open.bytes);
  }

  window(window: StreamWindow): void {
    this.admit();
    this.open.addWindow(window);
    this.schedule();
  }

  /** A window that has been scored again. It replaces its first row, but is not hurried into view. */
  revisedWindow(window: StreamWindow): void {
    this.admit();
    this.open.addRevisedWindow(window);
    this.schedule();
  }

  call(call: CallRecord): void {
    this.admit();
    this.open.addCall(call);
    this.schedule();
  }

  probe(probe: ProbeRow): void {
    this.admit();
    this.open.addProbe(probe);
    this.schedule();
  }

  /** Back-pressure: resolves once there is room for more, and rejects if a write fails first. */
  async ready(): Promise<void> {
    if (this.sealed.length > 1) await this.writeThrough(this.sealed.at(-2));
  }

  /** Resolves once every row given so far is durable. After a rejection it can be called again. */
  async flush(): Promise<void> {
    if (this.open.bytes > 0) {
      this.sealed.push(this.open);
      this.open = new Batch(this.spent.pop());
      // The next batch's age starts here, or a caller that flushes would double the inserts.
      this.timer?.refresh();
    }
    await this.writeThrough(this.sealed.at(-1));
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.flush();
  }

  private admit(): void {
    if (this.closed) throw new StoreError('the store is closed');
    if (this.bufferedBytes >= this.limits.maxBytes) {
      throw new StoreError(`${this.bufferedBytes} bytes of rows are waiting for the store`);
    }
  }

  private schedule(): void {
    if (this.open.bytes >= this.limits.batchBytes) this.flushInBackground();
    else this.flushLater();
  }

  private flushLater(): void {
    if (this.closed) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      // While the store is behind, rows gather in the open batch instead of in many small ones.
      if (this.sealed.length === 0) return this.flushInBackground();
      this.inBackground(this.writeThrough(this.sealed.at(-1)).then(() => this.flushLater()));
    }, this.limits.batchAgeMs);
  }

  private flushInBackground(): void {
    this.inBackground(this.flush());
  }

  private inBackground(write: Promise<void>): void {
    write.catch((error: Error) => {
      this.events.failed(error);
      this.flushLater();
    });
  }

  private writeThrough(last: Batch | undefined): Promise<void> {
    const write = this.writing.then(async () => {
      while (last && this.sealed.includes(last)) await this.writeOldest();
    });
    this.writing = write.catch(() => undefined);
    return write;
  }

  private async writeOldest(): Promise<void> {
    const [batch] = this.sealed;
    if (!batch) return;
    try {
      await batch.write(this.database);
    } catch (cause) {
      throw new StoreError(`cannot write to the store: ${firstLine(cause)}`, { cause });
    }
    this.sealed.shift();
    if (this.spent.length < MAX_SPENT) this.spent.push(batch);
    this.written.windows += batch.windows;
    this.written.calls += batch.calls;
    if (batch.changesRollups) this.events.written();
  }
}
