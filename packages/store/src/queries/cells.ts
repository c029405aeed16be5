import type { Database } from '../database.ts';
import { NETWORK_COST, OFTEN_SILENT } from '../sums.ts';
import { groupBy } from './group-by.ts';
import { type CellSums, sumsOfCells } from './periods.ts';
import { type Directions, toDirections } from './quality.ts';
import {
  forAllCells,
  HOURS_IN_RANGE,
  NAMED_CELLS,
  type Page,
  periodsForTotals,
  type Range,
} from './range.ts';
import { countsOfCells, OF_CELL, type Signalling, talliesIn, toSignalling } from './tallies.ts';

export interface CellSummary extends Directions, Signalling {
  cell: string;
  calls: number;
  /** In the worse direction, so that a clean downlink does not hide a bad uplink. */
  networkCost: number | null;
}

const of = (direction: string, figure: string): string =>
  `max(if(direction = '${direction}', ${figure}, NULL))`;

/** Each is the worst first. A silent link has no score, and is worse than any that has one. */
const ORDERS = {
  worst: 'max(cost + 1000 * silent)',
  busiest: 'sum(calls)',
  cell: "arrayMap(part -> -toInt64OrZero(part), splitByChar('-', cell))",
  'uplink-mos': of('uplink', '-mos'),
  'downlink-mos': of('downlink', '-mos'),
  'uplink-loss': of('uplink', 'loss'),
  'downlink-loss': of('downlink', 'loss'),
  'uplink-jitter': of('uplink', 'jitter'),
  'downlink-jitter': of('downlink', 'jitter'),
  'set-up': 'max(failureShare)',
  drops: 'max(dropShare)',
};

export interface CellFilter extends Page {
  sort: keyof typeof ORDERS;
  reverse?: boolean;
  /** Part of an id, or of a name, site or region in the inventory. */
  search?: string;
  ids?: string[];
}

/** The rows of `cell_calls` with a window in the bound `fromUs` to `toUs`. */
export const PLACE_CALLS_IN_RANGE = `
  ${HOURS_IN_RANGE} AND lastUs >= {fromUs:Int64} AND firstUs < {toUs:Int64}`;
/** The same, less what is known only by its base station. */
export const CELL_CALLS_IN_RANGE = `${PLACE_CALLS_IN_RANGE} AND ${NAMED_CELLS}`;

const MATCHES_SEARCH = `(position(cell, {search:String}) > 0 OR cell IN (
  SELECT cell FROM inventory WHERE arrayExists(
    text -> positionCaseInsensitiveUTF8(ifNull(text, ''), {search:String}) > 0, [name, site, region])))`;

/** For the places that no call's signalling names, as with every base station. */
async function countCallsByMedia(
  database: Database,
  places: string[],
  range: Range,
): Promise<Map<string, number>> {
  if (places.length === 0) return new Map();
  const rows = await database.select<{ cell: string; calls: number }>(
    `SELECT cell, uniqExact(callKey) AS calls FROM cell_calls FINAL
     WHERE ${PLACE_CALLS_IN_RANGE} AND cell IN {places:Array(String)} GROUP BY cell`,
    { ...range, places },
  );
  return new Map(rows.map((row) => [row.cell, row.calls]));
}

/** In the order given. */
export async function summariseCells(
  database: Database,
  cells: string[],
  summing: Promise<CellSums[]>,
  range: Range,
): Promise<CellSummary[]> {
  const [sums, counts] = await Promise.all([summing, countsOfCells(database, range, cells)]);
  const sumsOf = groupBy(sums, (row) => row.cell);
  const unnamed = cells.filter((cell) => !counts.has(cell));
  const mediaCalls = await countCallsByMedia(database, unnamed, range);
  return cells.map((cell) => {
    const { uplink, downlink } = toDirections(sumsOf.get(cell) ?? []);
    const costs = [uplink, downlink].flatMap((link) => link?.networkCost ?? []);
    return {
      cell,
      calls: counts.get(cell)?.calls ?? mediaCalls.get(cell) ?? 0,
      networkCost: costs.length > 0 ? Math.max(...costs) : null,
      uplink,
      downlink,
      ...toSignalling(counts.get(cell)),
    };
  });
}

/** Ranks every cell with media or signalling by one figure, and reads the rest for one page. */
export async function listCells(
  database: Database,
  range: Range,
  { sort, reverse, search = '', ids, limit, offset }: CellFilter,
): Promise<{ total: number; cells: CellSummary[] }> {
  const periods = periodsForTotals(forAllCells(range), 'with base stations');
  const tallies = talliesIn(range, ['cell'], OF_CELL, ids);
  const conditions = ["cell != ''", search && MATCHES_SEARCH, ids && 'cell IN {ids:Array(String)}'];
  const wanted = conditions.filter(Boolean).join(' AND ');
  const order = `${ORDERS[sort]} ${reverse ? 'ASC' : 'DESC'} NULLS LAST, cell`;
  const [ranking] = await database.select<{ total: number; cells: string[] }>(
    `SELECT count() AS total,
       arraySlice(arraySort((name, rank) -> rank, groupArray(cell), groupArray(place)),
         {offset:UInt32} + 1, {limit:UInt32}) AS cells
     FROM (
       SELECT cell, row_number() OVER (ORDER BY ${order}) AS place FROM (
         SELECT cell, direction, ${OFTEN_SILENT} AS silent,
           ifNull(${NETWORK_COST}, if(silent, 0, NULL)) AS cost,
           sum(mosNetworkSum) / nullIf(sum(scoredMs), 0) AS mos,
           sum(lost) / nullIf(sum(expected), 0) AS loss,
           sum(jitterSum) / nullIf(sum(jitterWeight), 0) AS jitter,
           0 AS calls, NULL AS failureShare, NULL AS dropShare
         FROM periods FINAL WHERE ${periods.sql} AND ${wanted} GROUP BY cell, direction
         UNION ALL
         SELECT cell, '' AS direction, 0, NULL, NULL, NULL, NULL, sum(calls),
           sum(failures) / nullIf(sum(attempts), 0), sum(dropped) / nullIf(sum(endings), 0)
         FROM (${tallies.sql}) WHERE ${wanted} GROUP BY cell)
       GROUP BY cell)`,
    { ...periods.bindings, ...tallies.bindings, search, ids: ids ?? [], limit, offset },
  );
  const { total = 0, cells = [] } = ranking ?? {};
  if (cells.length === 0) return { total, cells: [] };
  const summing = sumsOfCells(database, cells, range);
  return { total, cells: await summariseCells(database, cells, summing, range) };
}

export type CellGrade = [cell: string, networkCost: number | null, silent: boolean];

/** Just enough of every cell with media to colour a map. */
export async function gradeCells(database: Database, range: Range): Promise<CellGrade[]> {
  const periods = periodsForTotals(forAllCells(range));
  const rows = await database.select<{ cell: string; cost: number | null; silent: boolean }>(
    `SELECT cell, round(max(cost), 1) AS cost, toBool(max(quiet)) AS silent FROM (
       SELECT cell, ${NETWORK_COST} AS cost, ${OFTEN_SILENT} AS quiet FROM periods FINAL
       WHERE ${periods.sql} AND cell != '' GROUP BY cell, direction)
     GROUP BY cell`,
    periods.bindings,
  );
  return rows.map(({ cell, cost, silent }) => [cell, cost, silent]);
}
