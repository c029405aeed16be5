import type { Database } from '../database.ts';
import { DAY_US } from '../periods.ts';
import { NETWORK_COST, SUMMED_LIST } from '../sums.ts';
import { type CallSummary, summariseCalls } from './calls.ts';
import { type CellProfile, cellProfile, mixedSums } from './cell-profile.ts';
import { type CellSummary, PLACE_CALLS_IN_RANGE, summariseCells } from './cells.ts';
import { type MobilityClasses, toMobilityClasses } from './mobility.ts';
import { sumsOverTime, WHOLE_NETWORK } from './periods.ts';
import { type DirectedSums, type Directions, toDirections } from './quality.ts';
import type { Range } from './range.ts';

const WORST_CALLS = 10;
/** Calls with a silent link lead the list, but no more than this, or nothing else would be in it. */
const LEADING_SILENT_CALLS = 3;

export interface CellDetail extends CellSummary, CellProfile {
  trend: (Directions & { timeUs: number })[];
  mobility: MobilityClasses;
  worstCalls: (CallSummary & { inCell: Directions })[];
}

/** Whether any media, or failing that any signalling, ever named the cell. */
async function wasSeen(database: Database, cell: string): Promise<boolean> {
  const sightings = [
    'periods WHERE periodUs = {dayUs:Int64} AND cell = {cell:String}',
    "tallies WHERE periodUs = {dayUs:Int64} AND kind = 'cell' AND cell = {cell:String}",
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
  const inCell = `cell_calls FINAL WHERE ${PLACE_CALLS_IN_RANGE} AND cell = {cell:String}`;
  // A link that lets nothing through has no score, and is worse than any that has one.
  const worst = await database.select<{ callKey: string; hoursUs: number[] }>(
    `SELECT callKey, hoursUs FROM (
       SELECT callKey, groupUniqArrayArray(hoursUs) AS hoursUs, max(cost) AS cost, max(silent) AS lacksAudio,
         row_number() OVER (ORDER BY max(silent) DESC, sum(quietMs) DESC, callKey) AS turn
       FROM (
         SELECT callKey, ${NETWORK_COST} AS cost, sum(silentMs) AS quietMs,
           sum(silentMs) > sum(scoredMs) AS silent, groupUniqArray(hourUs) AS hoursUs
         FROM ${inCell} GROUP BY callKey, direction)
       GROUP BY callKey)
     ORDER BY lacksAudio AND turn <= ${LEADING_SILENT_CALLS} DESC, cost DESC NULLS LAST, turn
     LIMIT {limit:UInt32}`,
    { ...range, cell, limit: WORST_CALLS },
  );
  const callKeys = worst.map((row) => row.callKey);
  const summing = database.select<DirectedSums & { callKey: string }>(
    `SELECT callKey, direction, ${SUMMED_LIST} FROM ${inCell}
     AND hourUs IN {hoursUs:Array(Int64)} AND callKey IN {callKeys:Array(String)}
     GROUP BY callKey, direction`,
    { ...range, cell, callKeys, hoursUs: worst.flatMap((row) => row.hoursUs) },
  );
  const [calls, sums] = await Promise.all([summariseCalls(database, callKeys), summing]);
  return calls.map((call) => ({
    ...call,
    inCell: toDirections(sums.filter((row) => row.callKey === call.callKey)),
  }));
}

/** Null for a cell that was never seen. */
export async function getCell(
  anyDatabase: Database,
  cell: string,
  range: Range,
): Promise<CellDetail | null> {
  if (cell === WHOLE_NETWORK) return null;
  // Many small statements, each of which costs least on one thread.
  const database = anyDatabase.through(anyDatabase.connection.query, { max_threads: 1 });
  const summing = mixedSums(database, cell, range);
  const [worst, [summary], sums, profile, trend] = await Promise.all([
    worstCalls(database, cell, range),
    summariseCells(database, [cell], summing, range),
    summing,
    cellProfile(database, cell, summing, range),
    sumsOverTime(database, cell, range),
  ]);
  if (!summary || (sums.length === 0 && !(await wasSeen(database, cell)))) return null;
  return {
    ...summary,
    ...profile,
    trend: trend.map(([timeUs, rows]) => ({ timeUs, ...toDirections(rows) })),
    mobility: toMobilityClasses(sums),
    worstCalls: worst,
  };
}
