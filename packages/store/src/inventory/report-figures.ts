// What a report says of each cell in a scope, and of them together.
import type { Database } from '../database.ts';
import { latestRecords } from '../latest-records.ts';
import { CELL_CALLS_IN_RANGE } from '../queries/cells.ts';
import { groupBy } from '../queries/group-by.ts';
import type { CellSums, MobilityClass } from '../queries/periods.ts';
import { type DirectedSums, type Directions, ratio, toDirections } from '../queries/quality.ts';
import { periodsForTotals, periodsForTrend, type Range } from '../queries/range.ts';
import { SUMMED_LIST } from '../sums.ts';
import type { InventoryCell } from './cells.ts';
import { inScope, type Scope } from './scope.ts';

export interface ScopeFigures extends Directions {
  calls: number;
  /** Of the attempts that began here, those that the network did not fail. */
  setupSuccessPercent: number | null;
  /** Of the answered calls that ended here. */
  dropPercent: number | null;
  oneWayCalls: number;
  byMobility: Record<MobilityClass, Directions>;
}

export interface ReportFigures {
  totals: ScopeFigures;
  /** The cells with a call or with media. */
  cells: (ScopeFigures & { cell: string })[];
  trend: (Directions & { timeUs: number })[];
  inventory: InventoryCell[];
}

type CallCounts = { cell: string } & Record<
  'calls' | 'oneWayCalls' | 'attempts' | 'failures' | 'endings' | 'drops',
  number
>;

/** ROLLUP puts the totals under an empty cell, and counts a call that crossed cells once there. */
function countCalls(database: Database, scope: Scope, range: Range): Promise<CallCounts[]> {
  const { sql, bindings } = inScope(scope);
  const visits = `cell_calls FINAL WHERE ${CELL_CALLS_IN_RANGE} AND ${sql}`;
  const records = latestRecords(
    `outcome, isNotNull(endUs) AS isOver, has(faults, 'dropped') AS isDropped,
     [caller.cells[1], callee.cells[1]] AS firstCells,
     [caller.cells[-1], callee.cells[-1]] AS lastCells`,
    `(SELECT callKey FROM ${visits})`,
  );
  return database.select(
    `WITH has(firstCells, cell) AND outcome != 'in-progress' AS began,
       has(lastCells, cell) AND outcome = 'answered' AND isOver AS ended
     SELECT cell, uniqExact(callKey) AS calls, uniqExactIf(callKey, isSilent) AS oneWayCalls,
       uniqExactIf(callKey, began) AS attempts,
       uniqExactIf(callKey, began AND outcome = 'failed') AS failures,
       uniqExactIf(callKey, ended) AS endings, uniqExactIf(callKey, ended AND isDropped) AS drops
     FROM (SELECT cell, callKey, max(silentMs) > 0 AS isSilent FROM ${visits} GROUP BY cell, callKey) AS visits
     LEFT JOIN (${records}) AS records USING callKey
     GROUP BY ROLLUP(cell)`,
    { ...range, ...bindings },
  );
}

function toFigures(sums: CellSums[], counts: Partial<CallCounts> = {}): ScopeFigures {
  const { calls = 0, oneWayCalls = 0, attempts = 0, failures = 0, endings = 0, drops = 0 } = counts;
  const of = (mobility: MobilityClass): Directions =>
    toDirections(sums.filter((row) => row.mobility === mobility));
  return {
    calls,
    ...toDirections(sums),
    setupSuccessPercent: ratio(100 * (attempts - failures), attempts),
    dropPercent: ratio(100 * drops, endings),
    oneWayCalls,
    byMobility: { stationary: of('stationary'), moving: of('moving'), handover: of('handover') },
  };
}

export const NO_FIGURES: ReportFigures = {
  totals: toFigures([]),
  cells: [],
  trend: [],
  inventory: [],
};

export async function reportFigures(
  database: Database,
  scope: Scope,
  range: Range,
): Promise<ReportFigures> {
  const { sql, bindings } = inScope(scope);
  const [whole, buckets] = [periodsForTotals(range), periodsForTrend(range)];
  const [sums, counts, trend, inventory] = await Promise.all([
    database.select<CellSums>(
      `SELECT cell, direction, mobility, ${SUMMED_LIST} FROM periods FINAL
       WHERE ${whole.sql} AND ${sql} GROUP BY cell, direction, mobility`,
      { ...whole.bindings, ...bindings },
    ),
    countCalls(database, scope, range),
    database.select<DirectedSums & { timeUs: number }>(
      `SELECT startUs - startUs % {bucketUs:Int64} AS timeUs, direction, ${SUMMED_LIST}
       FROM periods FINAL WHERE ${buckets.sql} AND ${sql}
       GROUP BY timeUs, direction ORDER BY timeUs`,
      { ...buckets.bindings, ...bindings, bucketUs: range.bucketMs * 1000 },
    ),
    database.select<InventoryCell>(`SELECT * FROM inventory WHERE ${sql}`, bindings),
  ]);
  const sumsOf = groupBy(sums, (row) => row.cell);
  const countsOf = new Map(counts.map((row) => [row.cell, row]));
  const cells = [...new Set([...sumsOf.keys(), ...countsOf.keys()])].filter(Boolean);
  return {
    totals: toFigures(sums, countsOf.get('')),
    cells: cells.map((cell) => ({
      cell,
      ...toFigures(sumsOf.get(cell) ?? [], countsOf.get(cell)),
    })),
    trend: [...groupBy(trend, (row) => row.timeUs)].map(([timeUs, rows]) => ({
      timeUs,
      ...toDirections(rows),
    })),
    inventory,
  };
}

/** Keys travel in the URL of a request to a server, which has room for about this many. */
const KEYS_PER_QUERY = 100;

/** The SIP Call-ID of each call. */
export async function callIdsOf(
  database: Database,
  callKeys: string[],
): Promise<Map<string, string>> {
  const callIds = new Map<string, string>();
  for (let start = 0; start < callKeys.length; start += KEYS_PER_QUERY) {
    const rows = await database.select<{ callKey: string; callId: string }>(
      latestRecords('callId', '{keys:Array(String)}'),
      { keys: callKeys.slice(start, start + KEYS_PER_QUERY) },
    );
    for (const { callKey, callId } of rows) callIds.set(callKey, callId);
  }
  return callIds;
}
