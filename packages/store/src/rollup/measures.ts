import { IMPAIRED_NETWORK_COST } from '@cellmos/scoring';
import { latestRecords } from '../latest-records.ts';
import { BASE_STATION_MARK, type Columns, selectList, type SumName } from '../sums.ts';

/** The weight of a delay, which is measured even in a window that holds no speech. */
export const delayWeight = (speechMs: string): string => `greatest(toFloat64(${speechMs}), 1e-6)`;

interface Figures {
  speechMs: string;
  score: string;
  silentMs: string;
  expected: string;
  lost: string;
  discarded: string;
  jitterMs: string;
  jitterWeight: string;
  rttMs: string;
}

/** One window's share of each sum. The query must define `moving`. */
function shares(of: Figures): Columns<SumName> {
  const { score } = of;
  const scoredMs = `if(${score}.band = '', 0, toFloat64(${of.speechMs}))`;
  const networkCost = `${score}.lossCost + ${score}.discardCost + ${score}.delayCost`;
  return {
    speechMs: `toFloat64(${of.speechMs})`,
    scoredMs,
    impairedMs: `${scoredMs} * (${networkCost} >= ${IMPAIRED_NETWORK_COST})`,
    silentMs: `toFloat64(${of.silentMs})`,
    expected: `toInt64(${of.expected})`,
    lost: `toInt64(${of.lost})`,
    discarded: `toInt64(ifNull(${of.discarded}, 0))`,
    discardBase: `toInt64(if(isNull(${of.discarded}), 0, ${of.expected}))`,
    jitterSum: `ifNull(${of.jitterMs}, 0) * toFloat64(${of.jitterWeight})`,
    jitterWeight: `isNotNull(${of.jitterMs}) * toFloat64(${of.jitterWeight})`,
    rttSum: `ifNull(${of.rttMs}, 0) * ${delayWeight(of.speechMs)}`,
    rttWeight: `isNotNull(${of.rttMs}) * ${delayWeight(of.speechMs)}`,
    rSum: `${scoredMs} * if(moving, ${score}.rMoving, ${score}.r)`,
    mosSum: `${scoredMs} * if(moving, ${score}.mosMoving, ${score}.mos)`,
    rNetworkSum: `${scoredMs} * ${score}.rNetwork`,
    mosNetworkSum: `${scoredMs} * ${score}.mosNetwork`,
    codecCostSum: `${scoredMs} * ${score}.codecCost`,
    lossCostSum: `${scoredMs} * ${score}.lossCost`,
    discardCostSum: `${scoredMs} * ${score}.discardCost`,
    delayCostSum: `${scoredMs} * ${score}.delayCost`,
  };
}

const STREAM_SHARES = selectList(
  shares({
    speechMs: 'speechMs',
    score: 'score',
    silentMs: '0',
    expected: 'packets + lost + captureLost',
    lost: 'lost',
    discarded: 'discarded',
    jitterMs: 'jitterMeanMs',
    jitterWeight: 'jitterSamples',
    rttMs: 'rttMs',
  }),
);

const LINK_SHARES = selectList(
  shares({
    speechMs: 'link.speechMs',
    score: 'link.score',
    silentMs: 'link.silent * (endUs - startUs) / 1000',
    expected: 'link.expected',
    lost: 'link.lost',
    discarded: 'link.discarded',
    jitterMs: 'link.jitterMs',
    jitterWeight: delayWeight('link.speechMs'),
    rttMs: 'link.legRttMs',
  }),
);

/** The calls of the windows in `scope` that are now known to have moved, with who did. */
function movers(scope: string): string {
  const records = latestRecords(
    'mobility, caller.mobility AS byCaller, callee.mobility AS byCallee',
    `(SELECT callKey FROM windows WHERE ${scope})`,
  );
  return `
    SELECT callKey, arrayJoin([
      if(mobility = 'moving', 'call', ''),
      if(byCaller = 'moving', 'caller', ''),
      if(byCallee = 'moving', 'callee', '')]) AS who
    FROM (${records}) WHERE who != ''`;
}

/** Leaves out the probes that lost the choice for `role`. The statement must bind `hoursUs`. */
export function atCountedProbe(role: string): string {
  return `(hourUs, callKey, streamId, probeId, ${role}) NOT IN (
    SELECT hourUs, callKey, streamId, probeId, arrayJoin([
      if(countsForStream, '', 'stream'),
      if(countsForUplink, '', 'uplink'),
      if(countsForDownlink, '', 'downlink')]) AS role
    FROM streams FINAL WHERE hourUs IN {hoursUs:Array(Int64)} AND role != '')`;
}

/** A row for each distinct window in `scope`, at every probe: `columns` and its shares. */
export function streamMeasures(columns: string, scope: string): string {
  return `
    WITH (callKey, 'call') IN (${movers(scope)}) AS moving
    SELECT hourUs, callKey, streamId, probeId, startUs, ${columns}, ${STREAM_SHARES}
    FROM windows FINAL WHERE ${scope}`;
}

/** A row for each mobile radio link in `scope`, at the probe that counts for it. */
export function linkMeasures(scope: string): string {
  return `
    WITH link.mobility = 'moving' OR (callKey, ifNull(link.side, '')) IN (${movers(scope)}) AS moving
    SELECT hourUs, callKey, streamId, startUs,
      coalesce(link.cell, concat('${BASE_STATION_MARK}', link.baseStation), '') AS cell,
      toString(coalesce(concat(codec, ' ', toString(modeKbps)), codec, '')) AS codecMode,
      link.direction AS direction,
      multiIf(link.hasHandover, 'handover', moving, 'moving', 'stationary') AS mobility,
      ${LINK_SHARES}
    FROM (
      SELECT hourUs, callKey, streamId, probeId, startUs, endUs, codec, modeKbps, links
      FROM windows FINAL WHERE ${scope})
    ARRAY JOIN links AS link
    WHERE link.access NOT IN ('fixed', 'wifi') AND ${atCountedProbe('link.direction')}`;
}
