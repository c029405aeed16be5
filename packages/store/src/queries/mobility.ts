import type { Database } from '../database.ts';
import { type Counts, PAIR_COUNTS } from '../rollup/tallies.ts';
import { type CellSums, type MobilityClass, sumsOfCells, WHOLE_NETWORK } from './periods.ts';
import {
  type Directions,
  type LinkQuality,
  lossPercent,
  ratio,
  toDirections,
  toLinkQuality,
} from './quality.ts';
import type { Page, Range } from './range.ts';
import { talliesIn } from './tallies.ts';

type ClassQuality = Directions & { both: LinkQuality | null };
export type MobilityClasses = Record<MobilityClass, ClassQuality>;

export function toMobilityClasses(sums: CellSums[]): MobilityClasses {
  const classQuality = (mobility: MobilityClass): ClassQuality => {
    const rows = sums.filter((row) => row.mobility === mobility);
    return { ...toDirections(rows), both: toLinkQuality(rows) };
  };
  return {
    stationary: classQuality('stationary'),
    moving: classQuality('moving'),
    handover: classQuality('handover'),
  };
}

export async function networkMobility(database: Database, range: Range): Promise<MobilityClasses> {
  return toMobilityClasses(await sumsOfCells(database, [WHOLE_NETWORK], range));
}

export interface NeighbourPair {
  from: string;
  to: string;
  handovers: number;
  gapMs: number | null;
  lossPercent: number | null;
  pingPongPercent: number | null;
}

const OF_PAIR = ['handovers', ...PAIR_COUNTS] as const;

const ORDERS = {
  count: 'handovers',
  gap: 'gapSumMs / nullIf(gaps, 0)',
  loss: 'lost / nullIf(expected, 0)',
  'ping-pong': 'pingPongs / handovers',
};

export interface PairFilter extends Page {
  sort: keyof typeof ORDERS;
  reverse?: boolean;
  /** Only the pairs into and out of this cell. */
  cell?: string;
}

/** The handovers between known cells, of the calls that overlap the range. */
export async function listPairs(
  database: Database,
  range: Range,
  { sort, reverse, cell, limit, offset }: PairFilter,
): Promise<{ total: number; pairs: NeighbourPair[] }> {
  const tallies = cell
    ? talliesIn(range, ['out', 'in'], OF_PAIR, [cell])
    : talliesIn(range, ['out'], OF_PAIR);
  const rows = await database.select<Counts & { source: string; target: string; total: number }>(
    `SELECT *, count() OVER () AS total FROM (
       SELECT if(kind = 'out', cell, neighbour) AS source, if(kind = 'out', neighbour, cell) AS target,
         sum(handovers) AS handovers, sum(pingPongs) AS pingPongs, sum(gaps) AS gaps,
         sum(gapSumMs) AS gapSumMs, sum(expected) AS expected, sum(lost) AS lost
       FROM (${tallies.sql}) GROUP BY kind, cell, neighbour)
     WHERE handovers > 0
     ORDER BY ${ORDERS[sort]} ${reverse ? 'ASC' : 'DESC'} NULLS LAST, handovers DESC, source, target
     LIMIT {limit:UInt32} OFFSET {offset:UInt32}`,
    { ...tallies.bindings, limit, offset },
  );
  if (rows.length === 0 && offset > 0) {
    const { total } = await listPairs(database, range, { sort, cell, limit: 1, offset: 0 });
    return { total, pairs: [] };
  }
  return {
    total: rows[0]?.total ?? 0,
    pairs: rows.map((row) => ({
      from: row.source,
      to: row.target,
      handovers: row.handovers,
      gapMs: ratio(row.gapSumMs, row.gaps),
      lossPercent: lossPercent(row.lost, row.expected),
      pingPongPercent: ratio(100 * row.pingPongs, row.handovers),
    })),
  };
}
