import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../database.ts';
import { firstLine, StoreError } from '../store-error.ts';
import { pendingChanges } from './changes.ts';
import { Lease } from './lease.ts';
import { Shift } from './shift.ts';

const RIVAL_MS = 500;
const RETRY_MS = 2000;
const POLL_MS = 100;

const asStoreError = (cause: unknown): StoreError =>
  new StoreError(`cannot update the rollups: ${firstLine(cause)}`, { cause });

/** A draft and a pass run side by side, and a statement spends less on fewer threads. */
async function onHalfTheCores(database: Database): Promise<Database> {
  const [all] = await database.select<{ threads: number }>(
    "SELECT toUInt32(getSetting('max_threads')) AS threads",
  );
  const threads = Math.ceil((all?.threads ?? 1) / 2);
  return database.through(database.connection.query, { max_threads: threads });
}

/** Sees to it that some process works a shift on the rollups whenever changes wait. */
export class Refresher {
  /** Of the last pass. */
  lastDurationMs = 0;
  /** Why the last refresh in the background failed, if it did. */
  problem: Error | undefined;
  private shift: Shift | undefined;
  private running: Promise<void> | undefined;
  private wanted = false;
  private retry: NodeJS.Timeout | undefined;
  private stopped = false;
  private readonly lease: Lease | undefined;

  constructor(
    private readonly database: Database,
    private readonly onError: (error: Error) => void,
  ) {
    this.lease = database.connection.isShared ? new Lease(database) : undefined;
  }

  /**
   * Resolves once queries reflect every row that was durable when it was called. If another process
   * has the lease and is busy, it may still owe corrections.
   */
  async refresh(): Promise<void> {
    try {
      let awaited = await this.pendingIds();
      while (awaited.length > 0 && !this.stopped) {
        const running = this.start();
        if (this.shift?.isOpen) return await this.shift.finish();
        await Promise.race([running, sleep(POLL_MS)]);
        const pending = new Set(await this.pendingIds());
        awaited = awaited.filter((id) => pending.has(id));
      }
    } catch (cause) {
      throw asStoreError(cause);
    }
  }

  refreshSoon(): void {
    this.shift?.wake();
    if (!this.retry) void this.start();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.retry);
    this.shift?.end();
    await this.running?.catch(() => undefined);
  }

  private start(): Promise<void> {
    this.wanted = true;
    if (this.running) return this.running;
    this.running = this.whileWanted().finally(() => (this.running = undefined));
    this.running.catch((cause: unknown) => {
      this.onError((this.problem = asStoreError(cause)));
      clearTimeout(this.retry);
      if (this.stopped) return;
      this.retry = setTimeout(() => {
        this.retry = undefined;
        this.refreshSoon();
      }, RETRY_MS);
    });
    return this.running;
  }

  private async whileWanted(): Promise<void> {
    const work = async (database: Database): Promise<void> => {
      if (this.stopped) return;
      this.shift = new Shift(database, (durationMs) => {
        this.lastDurationMs = durationMs;
        this.problem = undefined;
      });
      await this.shift.work();
    };
    const workOnServer = async (database: Database): Promise<void> =>
      work(await onHalfTheCores(database));
    while (this.wanted && !this.stopped) {
      this.wanted = false;
      if (!this.lease) await work(this.database);
      else if ((await this.pendingIds()).length > 0 && !(await this.lease.hold(workOnServer))) {
        this.wanted = true;
        // At random, so that two which stood back for each other do not meet again.
        await sleep(RIVAL_MS * (0.5 + Math.random()));
      }
      this.problem = undefined;
    }
  }

  private async pendingIds(): Promise<string[]> {
    return (await pendingChanges(this.database, 'newest')).map(({ id }) => id);
  }
}
