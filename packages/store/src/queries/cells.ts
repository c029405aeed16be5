import type { Database } from '../database.ts';
import { NETWORK_COST } from '../sums.ts';
import { groupBy } from './group-by.ts';
import { type CellSums, sumsOfCells } from './periods.ts';
import { type Directions, toDirections } from './quality.ts';
import { HOURS_IN_RANGE, type Page, periodsForTotals, type Range } from './range.ts';

export interface CellSummary extends Directions {
  cell: string;
  calls: number;
  /** In the worse direction, so that a clean downlink does not hide a bad uplink. */
  networkCost: number | null;
}

const ORDERS = {
  worst: 'max(cost) DESC NULLS LAST, cell',
  busiest: 'sum(speechMs) DESC, cell',
  cell: "arrayMap(part -> toUInt64OrZero(part), splitByChar('-', cell)), cell",
};

export interface CellFilter extends Page {
  sort: keyof typeof ORDERS;
  search?: string;
}

/** The rows of `cell_calls` with a window in the bound `fromUs` to `toUs`. */
export const CELL_CALLS_IN_RANGE = `
  ${HOURS_IN_RANGE} AND lastUs >= {fromUs:Int64} AND firstUs < {toUs:Int64}`;

export async function countCalls(
  database: Database,
  cells: string[],
  range: Range,
): Promise<Map<string, number>> {
  const rows = await database.select<{ cell: string; calls: number }>(
    `SELECT cell, uniqExact(callKey) AS calls FROM cell_calls FINAL
     WHERE ${CELL_CALLS_IN_RANGE} AND cell IN {cells:Array(String)} GROUP BY cell`,
    { ...range, cells },
  );
  return new Map(rows.map((row) => [row.cell, row.calls]));
}

export function toCellSummary(cell: string, sums: CellSums[], calls = 0): CellSummary {
  const { uplink, downlink } = toDirections(sums);
  const costs = [uplink, downlink].flatMap((link) => link?.networkCost ?? []);
  const networkCost = costs.length > 0 ? Math.max(...costs) : null;
  return { cell, calls, networkCost, uplink, downlink };
}

/** Ranks every cell by a few columns, and reads the rest for one page of them. */
export async function listCells(
  database: Database,
  range: Range,
  { sort, search = '', limit, offset }: CellFilter,
): Promise<{ total: number; cells: CellSummary[] }> {
  const periods = periodsForTotals(range);
  const [ranking] = await database.select<{ total: number; cells: string[] }>(
    `SELECT count() AS total,
       arraySlice(arraySort((name, rank) -> rank, groupArray(cell), groupArray(place)),
         {offset:UInt32} + 1, {limit:UInt32}) AS cells
     FROM (
       SELECT cell, row_number() OVER (ORDER BY ${ORDERS[sort]}) AS place FROM (
         SELECT cell, ${NETWORK_COST} AS cost, sum(speechMs) AS speechMs FROM periods FINAL
         WHERE ${periods.sql} AND cell != '' AND position(cell, {search:String}) > 0
         GROUP BY cell, direction)
       GROUP BY cell)`,
    { ...periods.bindings, search, limit, offset },
  );
  const { total = 0, cells = [] } = ranking ?? {};
  if (cells.length === 0) return { total, cells: [] };
  const sums = groupBy(await sumsOfCells(database, cells, range), (row) => row.cell);
  const calls = await countCalls(database, cells, range);
  return {
    total,
    cells: cells.map((cell) => toCellSummary(cell, sums.get(cell) ?? [], calls.get(cell))),
  };
}
