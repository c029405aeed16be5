import type { Database } from '../database.ts';
import { DAY_US } from '../periods.ts';
import { NETWORK_COST, SUMMED_LIST } from '../sums.ts';
import { type CallSummary, summariseCalls } from './calls.ts';
import { CELL_CALLS_IN_RANGE, type CellSummary, countCalls, toCellSummary } from './cells.ts';
import { type MobilityClass, sumsOfCells, sumsOverTime, WHOLE_NETWORK } from './periods.ts';
import {
  type DirectedSums,
  type Directions,
  type LinkQuality,
  toDirections,
  toLinkQuality,
} from './quality.ts';
import type { Range } from './range.ts';

const WORST_CALLS = 10;

type ClassQuality = Directions & { both: LinkQuality | null };

export interface CellDetail extends CellSummary {
  trend: (Directions & { timeUs: number })[];
  mobility: Record<MobilityClass, ClassQuality>;
  worstCalls: (CallSummary & { inCell: Directions })[];
}

/** Whether any media, or failing that any signalling, ever named the cell. */
async function wasSeen(database: Database, cell: string): Promise<boolean> {
  const sightings = [
    'periods WHERE periodUs = {dayUs:Int64} AND cell = {cell:String}',
    'calls WHERE has(cells, {cell:String})',
  ];
  for (const sighting of sightings) {
    const rows = await database.select(`SELECT 1 FROM ${sighting} LIMIT 1`, {
      cell,
      dayUs: DAY_US,
    });
    if (rows.length > 0) return true;
  }
  return false;
}

async function worstCalls(
  database: Database,
  cell: string,
  range: Range,
): Promise<CellDetail['worstCalls']> {
  const inCell = `cell_calls FINAL WHERE ${CELL_CALLS_IN_RANGE} AND cell = {cell:String}`;
  // A link that lets nothing through has no score, and is worse than any that has one.
  const worst = await database.select<{ callKey: string }>(
    `SELECT callKey FROM (
       SELECT callKey, ${NETWORK_COST} AS cost, sum(silentMs) > sum(scoredMs) AS silent
       FROM ${inCell} GROUP BY callKey, direction)
     GROUP BY callKey ORDER BY max(silent) DESC, max(cost) DESC NULLS LAST, callKey
     LIMIT {limit:UInt32}`,
    { ...range, cell, limit: WORST_CALLS },
  );
  const callKeys = worst.map((row) => row.callKey);
  const sums = await database.select<DirectedSums & { callKey: string }>(
    `SELECT callKey, direction, ${SUMMED_LIST} FROM ${inCell}
     AND callKey IN {callKeys:Array(String)} GROUP BY callKey, direction`,
    { ...range, cell, callKeys },
  );
  return (await summariseCalls(database, callKeys)).map((call) => ({
    ...call,
    inCell: toDirections(sums.filter((row) => row.callKey === call.callKey)),
  }));
}

/** Null for a cell that was never seen. */
export async function getCell(
  database: Database,
  cell: string,
  range: Range,
): Promise<CellDetail | null> {
  if (cell === WHOLE_NETWORK) return null;
  const sums = await sumsOfCells(database, [cell], range);
  if (sums.length === 0 && !(await wasSeen(database, cell))) return null;

  const classQuality = (mobility: MobilityClass): ClassQuality => {
    const rows = sums.filter((row) => row.mobility === mobility);
    return { ...toDirections(rows), both: toLinkQuality(rows) };
  };
  const calls = await countCalls(database, [cell], range);
  const trend = await sumsOverTime(database, cell, range);
  return {
    ...toCellSummary(cell, sums, calls.get(cell)),
    trend: trend.map(([timeUs, rows]) => ({ timeUs, ...toDirections(rows) })),
    mobility: {
      stationary: classQuality('stationary'),
      moving: classQuality('moving'),
      handover: classQuality('handover'),
    },
    worstCalls: await worstCalls(database, cell, range),
  };
}
