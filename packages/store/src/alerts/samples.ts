// The evidence: each call's windows in each cell, summed. A call may come in several parts.
import type { CallSample } from '@cellmos/diagnosis';
import type { Database } from '../database.ts';
import { floorTo, HOUR_US, MINUTE_US, periodsOf } from '../periods.ts';
import { openMinutes } from '../queries/backlog.ts';
import { NAMED_CELLS, type Span } from '../queries/range.ts';
import { linkMinutes } from '../rollup/minutes.ts';
import { atCountedProbe } from '../rollup/probes.ts';
import { type Columns, selectList } from '../sums.ts';

/** Bounds the time and memory of one diagnosis, unless a single minute holds more. */
const MAX_WINDOWS = 1_000_000;
/** Bounds the length of the statement. */
const MAX_MINUTES = 3000;

const worst = (column: string): string =>
  `argMax(${column}, toInt128(worstLost + worstDiscarded) * 10000000000000000 - worstUs)`;

const SAMPLE: Columns<keyof CallSample> = {
  cell: 'cell',
  direction: 'direction',
  call: 'concat(callKey, unclaimedStream)',
  claimed: "toBool(callKey != '')",
  from: 'fromCell',
  to: 'toCell',
  baseStation: "argMinIf(baseStation, firstUs, baseStation != '')",
  firstUs: 'min(firstUs)',
  expected: 'sum(expected)',
  lost: 'sum(lost)',
  discarded: 'sum(discarded)',
  silentMs: 'sum(silentMs)',
  scoredMs: 'sum(scoredMs)',
  lossCostSum: 'sum(lossCostSum)',
  discardCostSum: 'sum(discardCostSum)',
  delayCostSum: 'sum(ownDelayCostSum)',
  jitterSumMs: 'sum(ownJitterSumMs)',
  jitterWindows: 'sum(jitterWindows)',
  rttSumMs: 'sum(rttSumMs)',
  rttWindows: 'sum(rttWindows)',
  worstUs: worst('worstUs'),
  worstExpected: worst('worstExpected'),
  worstLost: worst('worstLost'),
  worstDiscarded: worst('worstDiscarded'),
  packetMs: 'max(packetMs)',
  longestGapMs: 'max(longestGapMs)',
};

const NAMES = Object.keys(SAMPLE);

function toSample(values: unknown[]): CallSample {
  // A copy has every property at once, which makes it far quicker to fill and to read.
  const sample: Record<string, unknown> = { ...SAMPLE };
  NAMES.forEach((name, index) => (sample[name] = values[index]));
  return sample as unknown as CallSample;
}

const samplesOf = (minutes: string): string => `
  SELECT ${selectList(SAMPLE)} FROM (${minutes})
  WHERE ${NAMED_CELLS} AND ${atCountedProbe('direction')}
  GROUP BY cell, direction, callKey, unclaimedStream, fromCell, toCell`;

const MINUTES = 'minuteUs IN {minutesUs:Array(Int64)}';
const FROM_ROLLUP = samplesOf(`SELECT *, hourUs FROM link_minutes FINAL WHERE ${MINUTES}`);

const { columns, from } = linkMinutes(
  `${MINUTES} AND startUs >= {fromUs:Int64} AND startUs < {toUs:Int64}`,
);
const FROM_WINDOWS = samplesOf(
  `SELECT ${selectList(columns)}, minuteUs - minuteUs % ${HOUR_US} AS hourUs ${from}`,
);

/** Windows are read only for a part of a minute, or for one that is not yet rolled up. */
async function readMinutes(
  database: Database,
  { fromUs, toUs }: Span,
  allMinutesUs: number[],
): Promise<CallSample[]> {
  const open = new Set(await openMinutes(database));
  const isRolledUp = (minuteUs: number): boolean =>
    minuteUs >= fromUs && minuteUs + MINUTE_US <= toUs && !open.has(minuteUs);
  const read = async (statement: string, minutesUs: number[]): Promise<CallSample[]> => {
    if (minutesUs.length === 0) return [];
    const hoursUs = periodsOf(minutesUs, HOUR_US);
    const rows = await database.selectValues(statement, { fromUs, toUs, minutesUs, hoursUs });
    return rows.map(toSample);
  };
  const samples = await Promise.all([
    read(FROM_ROLLUP, allMinutesUs.filter(isRolledUp)),
    read(
      FROM_WINDOWS,
      allMinutesUs.filter((minuteUs) => !isRolledUp(minuteUs)),
    ),
  ]);
  return samples.flat();
}

/** All of a short span. */
export function readSamples(database: Database, span: Span): Promise<CallSample[]> {
  const minutesUs: number[] = [];
  for (let atUs = floorTo(span.fromUs, MINUTE_US); atUs < span.toUs; atUs += MINUTE_US) {
    minutesUs.push(atUs);
  }
  return readMinutes(database, span, minutesUs);
}

/** Any span. Where it holds too much, evenly spaced minutes stand for it. */
export async function sampleSpan(database: Database, span: Span): Promise<CallSample[]> {
  const minutes = await database.select<{ minuteUs: number; windows: number }>(
    `SELECT minuteUs, count() AS windows FROM windows
     WHERE minuteUs > {fromUs:Int64} - ${MINUTE_US} AND minuteUs < {toUs:Int64}
     GROUP BY minuteUs ORDER BY minuteUs`,
    { fromUs: span.fromUs, toUs: span.toUs },
  );
  if (minutes.length === 0) return [];
  const windows = minutes.reduce((sum, minute) => sum + minute.windows, 0);
  const stride = Math.ceil(Math.max(windows / MAX_WINDOWS, minutes.length / MAX_MINUTES));
  const offset = Math.min(stride, minutes.length) >> 1;
  const minutesUs = minutes.filter((_, at) => at % stride === offset).map((row) => row.minuteUs);
  return readMinutes(database, span, minutesUs);
}
