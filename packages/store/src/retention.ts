// Tables are cut into days of packet time, and a day is dropped whole. Its age runs from when it
// was last written to, so that an old capture is kept as long as live traffic is.
import type { Database } from './database.ts';
import { DAY_US, FINEST_TIER, HOUR_US, MINUTE_US } from './periods.ts';

export interface Retention {
  /** Windows with their packet timing, and 5 s trends. */
  windowDays: number;
  /** Calls, their streams, and 1 min trends. */
  callDays: number;
  /** Coarser trends and totals. */
  totalDays: number;
  maxBytes: number;
}

/** In the order in which they give way to the size cap. */
const KINDS = ['windowDays', 'callDays', 'totalDays'] as const;
const WINDOW_TABLES = ['windows', 'stream_minutes', 'link_minutes'];
const DAY_MS = DAY_US / 1000;

interface Partition {
  table: string;
  id: string;
  /** "DAY", or "(PERIOD,DAY)". */
  value: string;
  bytes: number;
  writtenMs: number;
}

const OWN_PARTS = 'system.parts WHERE database = currentDatabase() AND active';
const PARTITIONS = `
  SELECT table, partition_id AS id, any(partition) AS value, sum(bytes_on_disk) AS bytes,
    toUnixTimestamp(max(modification_time)) * 1000 AS writtenMs
  FROM ${OWN_PARTS} AND table IN (
    SELECT name FROM system.tables
    WHERE database = currentDatabase() AND partition_key LIKE '%, ${DAY_US})%')
  GROUP BY table, id`;

const numbersOf = ({ value }: Partition): number[] => (value.match(/-?\d+/g) ?? []).map(Number);
const dayOf = (partition: Partition): number => numbersOf(partition).at(-1) ?? 0;

function kindOf(partition: Partition): (typeof KINDS)[number] {
  if (WINDOW_TABLES.includes(partition.table)) return 'windowDays';
  if (partition.table !== 'periods') return 'callDays';
  const [periodUs] = numbersOf(partition);
  if (periodUs === FINEST_TIER.periodUs) return 'windowDays';
  return periodUs === MINUTE_US ? 'callDays' : 'totalDays';
}

export async function storedBytes(database: Database): Promise<number> {
  const [row] = await database.select<{ bytes: number }>(
    `SELECT sum(bytes_on_disk) AS bytes FROM ${OWN_PARTS}`,
  );
  return row?.bytes ?? 0;
}

/** Returns false if only one hour of windows is left, which is never dropped. */
async function dropOldestHour(database: Database): Promise<boolean> {
  const [hours] = await database.select<{ firstUs: number; lastUs: number }>(
    'SELECT min(hourUs) AS firstUs, max(hourUs) AS lastUs FROM windows',
  );
  if (!hours || hours.firstUs === hours.lastUs) return false;
  // Windows go last, since they are how an hour that was cut short is found again.
  for (const table of WINDOW_TABLES.toReversed()) {
    await database.run(
      'ALTER TABLE {table:Identifier} DELETE WHERE minuteUs < {endUs:Int64} SETTINGS mutations_sync = 1',
      { table, endUs: hours.firstUs + HOUR_US },
    );
  }
  return true;
}

/** Several processes may run it at once. Returns the bytes that the cap took, and what is left. */
export async function applyRetention(
  database: Database,
  retention: Retention,
  nowMs = Date.now(),
): Promise<{ droppedForSizeBytes: number; bytes: number }> {
  const all = await database.select<Partition>(PARTITIONS);
  const kept = new Set(all);
  let bytes = await storedBytes(database);
  const drop = async (partition: Partition): Promise<void> => {
    await database.run(
      `ALTER TABLE {table:Identifier} DROP PARTITION ID {id:String}
       SETTINGS max_partition_size_to_drop = 0`,
      { table: partition.table, id: partition.id },
    );
    kept.delete(partition);
    bytes -= partition.bytes;
  };
  for (const partition of all) {
    if (nowMs - partition.writtenMs > retention[kindOf(partition)] * DAY_MS) await drop(partition);
  }

  const beforeBytes = bytes;
  // A probe with its clock in the future must not make today an old day.
  const newestDay = Math.min(Math.max(...all.map(dayOf)), Math.floor(nowMs / DAY_MS));
  for (const kind of KINDS) {
    const older = [...kept].filter((one) => kindOf(one) === kind && dayOf(one) < newestDay);
    for (const day of [...new Set(older.map(dayOf))].sort((a, b) => a - b)) {
      if (bytes <= retention.maxBytes) break;
      for (const partition of older) if (dayOf(partition) === day) await drop(partition);
    }
    while (
      kind === 'windowDays' &&
      bytes > retention.maxBytes &&
      (await dropOldestHour(database))
    ) {
      bytes = await storedBytes(database);
    }
  }

  const days = new Set([...kept].map(dayOf));
  const emptied = [...new Set(all.map(dayOf))].filter((day) => !days.has(day));
  if (emptied.length > 0) {
    await database.run(
      'ALTER TABLE extent DELETE WHERE day IN {emptied:Array(Int64)} SETTINGS mutations_sync = 1',
      { emptied },
    );
  }
  return { droppedForSizeBytes: Math.max(beforeBytes - bytes, 0), bytes };
}
