import type { Database } from '../database.ts';
import { StoreError } from '../store-error.ts';
import { rows } from './001-rows.ts';
import { rollups } from './002-rollups.ts';
import { probes } from './003-probes.ts';
import { alerts } from './004-alerts.ts';
import { inventory } from './005-inventory.ts';

/**
 * Migration N is the Nth entry. A released one never changes, so it shares no text with other
 * code. Every statement must be safe to repeat, since a crash can come between two of them.
 */
const MIGRATIONS = [rows, rollups, probes, alerts, inventory];

export async function migrate(database: Database, storeName: string): Promise<void> {
  await database.run(`
    CREATE TABLE IF NOT EXISTS migrations (number UInt32, appliedAt DateTime DEFAULT now())
    ENGINE = ReplacingMergeTree ORDER BY number`);
  const [latest] = await database.select<{ number: number }>(
    'SELECT max(number) AS number FROM migrations',
  );
  const applied = latest?.number ?? 0;
  if (applied > MIGRATIONS.length) {
    throw new StoreError(
      `${storeName} was written by a newer cellmos (format ${applied}; ` +
        `this one reads up to ${MIGRATIONS.length}), so upgrade to open it`,
    );
  }
  for (const [index, statements] of MIGRATIONS.entries()) {
    if (index < applied) continue;
    for (const statement of statements) await database.run(statement);
    await database.insert('migrations', [JSON.stringify({ number: index + 1 })]);
  }
}
