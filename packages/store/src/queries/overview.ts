import type { Database } from '../database.ts';
import type { Counts } from '../rollup/tallies.ts';
import { type CellSummary, listCells } from './cells.ts';
import { sumsOfCells, sumsOverTime, WHOLE_NETWORK } from './periods.ts';
import {
  type DirectedSums,
  type Directions,
  type Quality,
  ratio,
  toDirections,
  toHeard,
} from './quality.ts';
import type { Range } from './range.ts';
import { countUnclaimedStreams } from './streams.ts';
import { countsOfNetwork, type Signalling, toSignalling } from './tallies.ts';

const WORST_CELLS = 10;

type NetworkQuality = Directions & { streams: Quality | null };
type CallCount = 'calls' | 'answeredCalls' | 'faultyCalls' | 'oneWayCalls' | 'handovers';
type Totals = NetworkQuality &
  Signalling &
  Record<CallCount, number> & { oneWayPercent: number | null };

export interface Overview {
  totals: Totals & { cells: number; unattributedStreams: number };
  /** The period of the same length just before. Null if it had no traffic. */
  previous: (Totals & { range: Range }) | null;
  trend: (NetworkQuality & { timeUs: number })[];
  worstCells: CellSummary[];
}

function toNetworkQuality(rows: DirectedSums[]): NetworkQuality {
  return { ...toDirections(rows), streams: toHeard(rows) };
}

function toTotals(sums: DirectedSums[], counts: Partial<Counts> = {}): Totals {
  const { calls = 0, answered = 0, faulty = 0, oneWay = 0, handovers = 0 } = counts;
  return {
    ...toNetworkQuality(sums),
    ...toSignalling(counts),
    calls,
    answeredCalls: answered,
    faultyCalls: faulty,
    oneWayCalls: oneWay,
    oneWayPercent: ratio(100 * oneWay, answered),
    handovers,
  };
}

export const EMPTY_OVERVIEW: Overview = {
  totals: { ...toTotals([]), cells: 0, unattributedStreams: 0 },
  previous: null,
  trend: [],
  worstCells: [],
};

async function totalsIn(database: Database, range: Range): Promise<Totals> {
  const [sums, counts] = await Promise.all([
    sumsOfCells(database, [WHOLE_NETWORK], range),
    countsOfNetwork(database, range),
  ]);
  return toTotals(sums, counts);
}

async function previousPeriod(database: Database, now: Range): Promise<Overview['previous']> {
  const range = { ...now, fromUs: 2 * now.fromUs - now.toUs, toUs: now.fromUs };
  if (range.fromUs < 0) return null;
  const totals = await totalsIn(database, range);
  return totals.calls > 0 || totals.streams ? { ...totals, range } : null;
}

export async function getOverview(database: Database, range: Range): Promise<Overview> {
  const [totals, previous, trend, worst, unattributedStreams] = await Promise.all([
    totalsIn(database, range),
    previousPeriod(database, range),
    sumsOverTime(database, WHOLE_NETWORK, range),
    listCells(database, range, { sort: 'worst', limit: WORST_CELLS, offset: 0 }),
    countUnclaimedStreams(database, range),
  ]);
  return {
    totals: { ...totals, cells: worst.total, unattributedStreams },
    previous,
    trend: trend.map(([timeUs, rows]) => ({ timeUs, ...toNetworkQuality(rows) })),
    worstCells: worst.cells,
  };
}
