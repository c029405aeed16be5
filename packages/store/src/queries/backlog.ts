import type { Database } from '../database.ts';
import { MINUTE_US } from '../periods.ts';

/** For how long the oldest batch has waited to be rolled up, by the wall clock. */
export async function rollupBacklogMs(database: Database): Promise<number> {
  const [oldest] = await database.select<{ seconds: number }>(
    `SELECT greatest(dateDiff('second', min(storedAt), now()), 0) AS seconds
     FROM changes FINAL WHERE done = 0 HAVING count() > 0`,
  );
  return 1000 * (oldest?.seconds ?? 0);
}

/** The minutes with new windows that are not yet rolled up, the newest first. */
export async function openMinutes(database: Database): Promise<number[]> {
  const rows = await database.select<{ minuteUs: number }>(
    `SELECT DISTINCT slotUs - slotUs % ${MINUTE_US} AS minuteUs
     FROM changes FINAL ARRAY JOIN slotsUs AS slotUs WHERE done = 0
     ORDER BY minuteUs DESC`,
  );
  return rows.map((row) => row.minuteUs);
}
