import type { Database } from '../database.ts';

/** For how long the oldest batch has waited to be rolled up, by the wall clock. */
export async function rollupBacklogMs(database: Database): Promise<number> {
  const [oldest] = await database.select<{ seconds: number }>(
    `SELECT greatest(dateDiff('second', min(storedAt), now()), 0) AS seconds
     FROM changes FINAL WHERE done = 0 HAVING count() > 0`,
  );
  return 1000 * (oldest?.seconds ?? 0);
}
