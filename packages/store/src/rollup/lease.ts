import { randomUUID } from 'node:crypto';
import type { Database } from '../database.ts';

/** A process that dies holds up the rollups for this long. */
const TERM_MS = 10_000;
const RENEW_MS = 2000;

const CLAIM = `
  INSERT INTO claims (holder, isHeld, number)
  SELECT {holder:String}, {isHeld:Bool}, {number:UInt64}`;
const RIVALS = `
  SELECT holder FROM claims WHERE holder != {holder:String} GROUP BY holder
  HAVING argMax(isHeld, number) AND max(claimedAt) > now64(3) - toIntervalMillisecond(${TERM_MS})`;

/**
 * The right to refresh a database that several processes write to. Each writes its claim and then
 * looks for another's, so of two that try together at least one sees the other and stands back.
 */
export class Lease {
  private readonly holder = randomUUID();
  private claims = 0;

  constructor(private readonly database: Database) {}

  /**
   * Returns false if another process has the lease. `work` must use the database that it is given,
   * which refuses further statements once the lease may have run out.
   */
  async hold(work: (database: Database) => Promise<void>): Promise<boolean> {
    if (await this.hasRival()) return false;
    let validToMs = performance.now() + TERM_MS;
    let renewing: Promise<unknown> = Promise.resolve();
    let timer: NodeJS.Timeout | undefined;
    try {
      await this.claim(true);
      if (await this.hasRival()) return false;
      timer = setInterval(() => {
        const askedMs = performance.now();
        if (askedMs >= validToMs) return;
        renewing = this.claim(true).then(
          // An answer that comes after the term cannot show that nobody else began meanwhile.
          () => performance.now() < validToMs && (validToMs = askedMs + TERM_MS),
          () => undefined,
        );
      }, RENEW_MS);
      await work(this.fenced(() => performance.now() < validToMs));
      return true;
    } finally {
      clearInterval(timer);
      await renewing;
      await this.claim(false).catch(() => undefined);
    }
  }

  private fenced(isValid: () => boolean): Database {
    const { query } = this.database.connection;
    return this.database.through((work) =>
      isValid() ? query(work) : Promise.reject(new Error('its lease ran out')),
    );
  }

  private claim(isHeld: boolean): Promise<void> {
    return this.database.run(CLAIM, { holder: this.holder, isHeld, number: ++this.claims });
  }

  private async hasRival(): Promise<boolean> {
    return (await this.database.select(RIVALS, { holder: this.holder })).length > 0;
  }
}
