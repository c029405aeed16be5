import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../database.ts';
import { firstLine, StoreError } from '../store-error.ts';
import { PENDING } from './changes.ts';
import { Lease } from './lease.ts';
import { refreshOnce } from './refresh.ts';

const MIN_REST_MS = 250;
const RETRY_MS = 5000;

/** Runs one refresh at a time, and rests for as long as each took so that queries get a turn. */
export class Refresher {
  lastDurationMs = 0;
  /** Why the last refresh in the background failed, if it did. */
  problem: Error | undefined;
  private running: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private wanted = false;
  private stopped = false;
  private readonly lease: Lease | undefined;

  constructor(
    private readonly database: Database,
    private readonly onError: (error: Error) => void,
  ) {
    this.lease = database.connection.isShared ? new Lease(database) : undefined;
  }

  /** Resolves once queries reflect every row that was durable when it was called. */
  refresh(): Promise<void> {
    const refresh = this.running.then(async () => {
      this.wanted = false;
      try {
        await this.catchUp();
      } catch (cause) {
        throw new StoreError(`cannot update the rollups: ${firstLine(cause)}`, { cause });
      }
    });
    this.running = refresh.catch(() => undefined);
    return refresh;
  }

  refreshSoon(restMs = Math.max(MIN_REST_MS, this.lastDurationMs)): void {
    this.wanted = true;
    if (this.stopped) return;
    this.timer ??= setTimeout(() => void this.refreshInBackground(), restMs);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.timer);
    await this.running;
  }

  private async catchUp(): Promise<void> {
    const work = async (database: Database): Promise<void> => {
      const startMs = performance.now();
      while (await refreshOnce(database));
      this.lastDurationMs = performance.now() - startMs;
    };
    if (!this.lease) return work(this.database);
    while ((await this.database.select(PENDING, { limit: 1 })).length > 0) {
      if ((await this.lease.hold(work)) || this.stopped) return;
      // At random, so that two which stood back for each other do not meet again.
      await sleep(MIN_REST_MS * (1 + Math.random()));
    }
  }

  private async refreshInBackground(): Promise<void> {
    const error = await this.refresh().catch((failure: Error) => failure);
    this.timer = undefined;
    this.problem = error ?? undefined;
    if (error) {
      this.onError(error);
      this.refreshSoon(RETRY_MS);
    } else if (this.wanted) {
      this.refreshSoon();
    }
  }
}
