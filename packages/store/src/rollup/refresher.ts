import type { Database } from '../database.ts';
import { firstLine, StoreError } from '../store-error.ts';
import { refreshOnce } from './refresh.ts';

const MIN_REST_MS = 250;
const RETRY_MS = 5000;

/** Runs one refresh at a time, and rests for as long as each took so that queries get a turn. */
export class Refresher {
  lastDurationMs = 0;
  private running: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private wanted = false;
  private stopped = false;

  constructor(
    private readonly database: Database,
    private readonly onError: (error: Error) => void,
  ) {}

  /** Resolves once queries reflect every row that was durable when it was called. */
  refresh(): Promise<void> {
    const refresh = this.running.then(async () => {
      this.wanted = false;
      const startMs = performance.now();
      try {
        while (await refreshOnce(this.database));
      } catch (cause) {
        throw new StoreError(`cannot update the rollups: ${firstLine(cause)}`, { cause });
      }
      this.lastDurationMs = performance.now() - startMs;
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

  private async refreshInBackground(): Promise<void> {
    const error = await this.refresh().catch((failure: Error) => failure);
    this.timer = undefined;
    if (error) {
      this.onError(error);
      this.refreshSoon(RETRY_MS);
    } else if (this.wanted) {
      this.refreshSoon();
    }
  }
}
