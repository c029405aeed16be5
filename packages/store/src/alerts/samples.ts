// The evidence: each call's windows in each cell, summed.
import { type CallSample, ORDINARY_LEG_RTT_MS } from '@cellmos/diagnosis';
import type { Database } from '../database.ts';
import { floorTo, HOUR_US, MINUTE_US, periodsOf } from '../periods.ts';
import type { Span } from '../queries/range.ts';
import { atCountedProbe } from '../rollup/measures.ts';

/** Bounds the time and memory of one diagnosis, unless a single minute holds more. */
const MAX_WINDOWS = 1_000_000;
/** Bounds the length of the statement. */
const MAX_MINUTES = 3000;

const worst = (column: string): string =>
  `argMax(${column}, (link.lost + ifNull(link.discarded, 0), -startUs))`;

const SAMPLES = `
  WITH if(link.score.band = '', 0, toFloat64(link.speechMs)) AS weightMs,
    ifNull(link.legRttMs, 0) AS legMs,
    if(legMs > ${ORDINARY_LEG_RTT_MS}, legMs / greatest(ifNull(rttMs, 0), legMs), 0) AS delayShare,
    if(link.source = 'rtp', 0, ifNull(jitterMeanMs, 0)) AS upstreamJitterMs
  SELECT assumeNotNull(link.cell) AS cell, link.direction AS direction,
    if(callKey = '', streamId, callKey) AS call, toBool(callKey != '') AS claimed,
    ifNull(link.handover.from, '') AS \`from\`, ifNull(link.handover.to, '') AS \`to\`,
    ifNull(argMin(link.baseStation, startUs), '') AS baseStation, min(startUs) AS firstUs,
    sum(link.expected) AS expected, sum(link.lost) AS lost,
    sum(ifNull(link.discarded, 0)) AS discarded,
    sum(link.silent * (endUs - startUs)) / 1000 AS silentMs, sum(weightMs) AS scoredMs,
    sum(weightMs * link.score.lossCost) AS lossCostSum,
    sum(weightMs * link.score.discardCost) AS discardCostSum,
    sum(weightMs * link.score.delayCost * delayShare) AS delayCostSum,
    sum(sqrt(greatest(pow(ifNull(link.jitterMs, 0), 2) - pow(upstreamJitterMs, 2), 0))) AS jitterSumMs,
    count(link.jitterMs) AS jitterWindows, sum(legMs) AS rttSumMs, count(link.legRttMs) AS rttWindows,
    ${worst('startUs')} AS worstUs, ${worst('link.expected')} AS worstExpected,
    ${worst('link.lost')} AS worstLost, ${worst('ifNull(link.discarded, 0)')} AS worstDiscarded,
    max(framingMs) AS packetMs,
    max(if(link.source = 'rtp' AND NOT link.silent, gapMs, 0)) AS longestGapMs
  FROM (
    SELECT hourUs, callKey, streamId, probeId, startUs, endUs, rttMs, jitterMeanMs, links,
      packetMs AS framingMs, longestGapMs AS gapMs
    FROM windows FINAL
    WHERE hourUs IN {hoursUs:Array(Int64)} AND minuteUs IN {minutesUs:Array(Int64)}
      AND startUs >= {fromUs:Int64} AND startUs < {toUs:Int64})
  ARRAY JOIN links AS link
  WHERE ifNull(link.cell, '') != '' AND link.access NOT IN ('fixed', 'wifi')
    AND ${atCountedProbe('link.direction')}
  GROUP BY cell, direction, call, claimed, \`from\`, \`to\``;

function readMinutes(database: Database, span: Span, minutesUs: number[]): Promise<CallSample[]> {
  const { fromUs, toUs } = span;
  const hoursUs = periodsOf(minutesUs, HOUR_US);
  return database.select<CallSample>(SAMPLES, { fromUs, toUs, minutesUs, hoursUs });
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
     WHERE hourUs > {fromUs:Int64} - ${HOUR_US} AND hourUs < {toUs:Int64}
       AND minuteUs > {fromUs:Int64} - ${MINUTE_US} AND minuteUs < {toUs:Int64}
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
