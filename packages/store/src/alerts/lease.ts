import { randomUUID } from 'node:crypto';
import type { Database } from '../database.ts';

const LEASE_MS = 20_000;
const RENEW_MS = 4000;
/** Two processes that start together must each see the other's claim before either acts. */
const SETTLE_MS = 500;

/**
 * Chooses the one process that judges and sends alerts: of those that keep renewing their claim,
 * the one that claimed first. The times compared are all the database's.
 */
export class AlertLease {
  private holder = randomUUID();
  private claimedMs: number | undefined;
  private renewedMs = -Infinity;
  private leads = false;
  private asking: Promise<boolean> | undefined;

  constructor(private readonly database: Database) {}

  /** Call it every few seconds, and before each thing that must not be done twice. */
  isHeld(): Promise<boolean> {
    if (this.leads && performance.now() - this.renewedMs < RENEW_MS) return Promise.resolve(true);
    return (this.asking ??= this.ask().finally(() => (this.asking = undefined)));
  }

  async release(): Promise<void> {
    if (this.claimedMs !== undefined) await this.write(1);
  }

  private write(released: 0 | 1): Promise<void> {
    return this.database.insert('alert_leases (holder, released)', [
      JSON.stringify({ holder: this.holder, released }),
    ]);
  }

  private async ask(): Promise<boolean> {
    this.leads = false;
    const nowMs = performance.now();
    if (this.claimedMs !== undefined && nowMs - this.renewedMs > LEASE_MS - RENEW_MS) {
      // Another may have taken over, so this process goes to the back of the queue.
      await this.release();
      this.holder = randomUUID();
      this.claimedMs = undefined;
    }
    if (nowMs - this.renewedMs >= RENEW_MS) {
      await this.write(0);
      this.renewedMs = nowMs;
    }
    this.claimedMs ??= performance.now();
    if (performance.now() - this.claimedMs < SETTLE_MS) return false;
    const [first] = await this.database.select<{ holder: string }>(
      `SELECT holder FROM alert_leases GROUP BY holder
       HAVING max(released) = 0 AND max(renewed) > now64(6) - toIntervalMillisecond(${LEASE_MS})
       ORDER BY min(since), holder LIMIT 1`,
    );
    return (this.leads = first?.holder === this.holder);
  }
}
