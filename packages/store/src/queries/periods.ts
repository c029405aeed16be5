import type { Database } from '../database.ts';
import { SUMMED_LIST } from '../sums.ts';
import { groupBy } from './group-by.ts';
import type { DirectedSums } from './quality.ts';
import { periodsForTotals, periodsForTrend, type Range } from './range.ts';

/** The name under which `periods` keeps the totals of all links and streams. */
export const WHOLE_NETWORK = '';

export type MobilityClass = 'stationary' | 'moving' | 'handover';
export type CellSums = DirectedSums & { cell: string; mobility: MobilityClass | '' };

export function sumsOfCells(
  database: Database,
  cells: string[],
  range: Range,
): Promise<CellSums[]> {
  const periods = periodsForTotals(range, 'with base stations');
  return database.select(
    `SELECT cell, direction, mobility, ${SUMMED_LIST} FROM periods FINAL
     WHERE ${periods.sql} AND cell IN {cells:Array(String)}
     GROUP BY cell, direction, mobility`,
    { ...periods.bindings, cells },
  );
}

/** The start of each bucket that has data, in order, with its sums. */
export async function sumsOverTime(
  database: Database,
  cell: string,
  range: Range,
): Promise<[number, DirectedSums[]][]> {
  const periods = periodsForTrend(range, 'with base stations');
  const rows = await database.select<DirectedSums & { timeUs: number }>(
    `SELECT startUs - startUs % {bucketUs:Int64} AS timeUs, direction, ${SUMMED_LIST}
     FROM periods FINAL WHERE ${periods.sql} AND cell = {cell:String}
     GROUP BY timeUs, direction ORDER BY timeUs`,
    { ...periods.bindings, cell, bucketUs: range.bucketMs * 1000 },
  );
  return [...groupBy(rows, (row) => row.timeUs)];
}
