import type { Score, StreamWindow } from '@cellmos/scoring';
import type { Database } from '../database.ts';
import { NETWORK_COST, SUMMED_LIST, type Sums } from '../sums.ts';
import { type Quality, ratio, toQuality } from './quality.ts';
import { HOURS_IN_RANGE, type Page, type Span } from './range.ts';
import { type CallMobility, readWindows, type WindowDetail } from './windows.ts';

type StreamFacts = Pick<
  StreamWindow,
  | 'streamId'
  | 'probeId'
  | 'src'
  | 'srcPort'
  | 'dst'
  | 'dstPort'
  | 'ssrc'
  | 'talker'
  | 'codec'
  | 'codecSource'
  | 'modeKbps'
  | 'startUs'
  | 'endUs'
  | 'packets'
  | 'duplicates'
  | 'jitterMaxMs'
  | 'delayMs'
  | 'delayBasis'
  | 'faults'
> & { band: Score['band'] | null };

export type StreamSummary = StreamFacts & Quality & Pick<StreamWindow, 'discarded' | 'rttMs'>;

export interface StreamDetails {
  streams: StreamSummary[];
  windows: WindowDetail[];
  windowsTruncated: boolean;
}

const MAX_STREAMS_OF_CALL = 1000;

const ORDERS = {
  oldest: 'min(startUs)',
  newest: 'min(startUs) DESC',
  worst: `${NETWORK_COST} DESC NULLS LAST, sum(lost) / greatest(sum(expected), 1) DESC`,
};

/** The counted rows of `streams` for the bound `callKey`, which is empty for unclaimed media. */
const COUNTED = `streams FINAL
  WHERE ${HOURS_IN_RANGE} AND callKey = {callKey:String} AND countsForStream
    AND startUs < {toUs:Int64} AND greatest(startUs, endUs - 1) >= {fromUs:Int64}`;

const OF_BUSIEST_HOUR = [
  ...['probeId', 'src', 'srcPort', 'dst', 'dstPort', 'ssrc', 'talker'],
  ...['codec', 'codecSource', 'modeKbps', 'delayBasis'],
].map((name) => `argMax(${name}, packets) AS ${name}`);

async function summarise(
  database: Database,
  from: string,
  bindings: Span & Page & { callKey: string; sort: keyof typeof ORDERS },
): Promise<StreamSummary[]> {
  const rows = await database.select<Sums & StreamFacts>(
    `SELECT streamId, ${OF_BUSIEST_HOUR.join(', ')}, nullIf(toString(argMax(band, scoredMs)), '') AS band,
       min(startUs) AS startUs, max(endUs) AS endUs,
       sum(packets) AS packets, sum(duplicates) AS duplicates, max(jitterMaxMs) AS jitterMaxMs,
       round(sum(delaySum) / sum(delayWeight), 4) AS delayMs,
       arraySort(groupUniqArrayArray(faults)) AS faults, ${SUMMED_LIST}
     FROM ${from} GROUP BY streamId
     ORDER BY ${ORDERS[bindings.sort]}, streamId LIMIT {limit:UInt32} OFFSET {offset:UInt32}`,
    { ...bindings },
  );
  return rows.map((row) => ({
    ...row,
    ...toQuality(row),
    rttMs: ratio(row.rttSum, row.rttWeight),
  }));
}

export async function countUnclaimedStreams(database: Database, span: Span): Promise<number> {
  const [count] = await database.select<{ total: number }>(
    `SELECT uniqExact(streamKey) AS total FROM ${COUNTED}`,
    { ...span, callKey: '' },
  );
  return count?.total ?? 0;
}

/** A stream's totals cover every clock hour in which it overlaps the span. */
export async function listUnclaimedStreams(
  database: Database,
  span: Span,
  { sort, limit, offset }: Page & { sort: 'worst' | 'newest' },
): Promise<{ total: number; streams: StreamSummary[] }> {
  return {
    total: await countUnclaimedStreams(database, span),
    streams: await summarise(database, COUNTED, { ...span, callKey: '', sort, limit, offset }),
  };
}

/** The streams of one call, or one stream that no call claims, with their windows. */
export async function streamDetails(
  database: Database,
  span: Span,
  of: { call: CallMobility & { callKey: string } } | { streamId: string },
): Promise<StreamDetails> {
  const call = 'call' in of ? of.call : undefined;
  const from = call ? COUNTED : `${COUNTED} AND streamKey = sipHash64({streamId:String})`;
  const bindings = {
    ...span,
    callKey: call?.callKey ?? '',
    streamId: 'streamId' in of ? of.streamId : '',
  };
  const page = { sort: 'oldest', limit: MAX_STREAMS_OF_CALL, offset: 0 } as const;
  const streams = await summarise(database, from, { ...bindings, ...page });
  if (streams.length === 0) return { streams, windows: [], windowsTruncated: false };
  return { streams, ...(await readWindows(database, streams, { sql: from, bindings }, call)) };
}
