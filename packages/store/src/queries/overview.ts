import type { Database } from '../database.ts';
import { CALLS_IN_RANGE } from './calls.ts';
import { type CellSummary, listCells } from './cells.ts';
import { sumsOfCells, sumsOverTime, WHOLE_NETWORK } from './periods.ts';
import {
  type DirectedSums,
  type Directions,
  type Quality,
  toDirections,
  toHeard,
} from './quality.ts';
import type { Range } from './range.ts';
import { countUnclaimedStreams } from './streams.ts';

const WORST_CELLS = 10;

type CallCounts = Record<'calls' | 'answeredCalls' | 'faultyCalls' | 'handovers', number>;
type NetworkQuality = Directions & { streams: Quality | null };

export interface Overview {
  totals: NetworkQuality & CallCounts & { cells: number; unattributedStreams: number };
  trend: (NetworkQuality & { timeUs: number })[];
  worstCells: CellSummary[];
}

function toNetworkQuality(rows: DirectedSums[]): NetworkQuality {
  return { ...toDirections(rows), streams: toHeard(rows) };
}

export const EMPTY_OVERVIEW: Overview = {
  totals: {
    ...toNetworkQuality([]),
    calls: 0,
    answeredCalls: 0,
    faultyCalls: 0,
    handovers: 0,
    cells: 0,
    unattributedStreams: 0,
  },
  trend: [],
  worstCells: [],
};

export async function getOverview(database: Database, range: Range): Promise<Overview> {
  const [[callCounts], sums, trend, worst, unattributedStreams] = await Promise.all([
    database.select<CallCounts>(
      `SELECT count() AS calls, countIf(answered) AS answeredCalls,
         countIf(notEmpty(faults)) AS faultyCalls, sum(handovers) AS handovers
       FROM calls FINAL WHERE ${CALLS_IN_RANGE}`,
      { ...range },
    ),
    sumsOfCells(database, [WHOLE_NETWORK], range),
    sumsOverTime(database, WHOLE_NETWORK, range),
    listCells(database, range, { sort: 'worst', limit: WORST_CELLS, offset: 0 }),
    countUnclaimedStreams(database, range),
  ]);
  return {
    totals: {
      ...EMPTY_OVERVIEW.totals,
      ...callCounts,
      ...toNetworkQuality(sums),
      cells: worst.total,
      unattributedStreams,
    },
    trend: trend.map(([timeUs, rows]) => ({ timeUs, ...toNetworkQuality(rows) })),
    worstCells: worst.cells,
  };
}
