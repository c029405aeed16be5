import type { Database } from '../database.ts';
import { readFact, writeFact } from '../facts.ts';

/** So many are reserved with one write. */
const BLOCK = 1000;

/** Rising numbers for rollups' rows. A clock would do, until it is set back and new rows lose. */
export class Versions {
  private last = 0;
  private reserved = 0;
  private reserving: Promise<void> | undefined;

  /** No other may be in use on the same database. */
  constructor(private readonly database: Database) {}

  async next(): Promise<number> {
    while (this.last >= this.reserved) {
      await (this.reserving ??= this.reserve().finally(() => (this.reserving = undefined)));
    }
    return ++this.last;
  }

  private async reserve(): Promise<void> {
    const used = Number((await readFact(this.database, 'rollup-version')) ?? 0);
    await writeFact(this.database, 'rollup-version', String(used + BLOCK));
    [this.last, this.reserved] = [used, used + BLOCK];
  }
}
