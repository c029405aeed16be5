import { IMPAIRED_NETWORK_COST } from '@cellmos/scoring';
import { BASE_STATION_MARK, type Columns, SUM_NAMES, type SumName } from '../sums.ts';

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

/** One window's share of each sum. */
function shares(of: Figures, moving: string): Columns<SumName> {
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
    rSum: `${scoredMs} * if(${moving}, ${score}.rMoving, ${score}.r)`,
    mosSum: `${scoredMs} * if(${moving}, ${score}.mosMoving, ${score}.mos)`,
    rNetworkSum: `${scoredMs} * ${score}.rNetwork`,
    mosNetworkSum: `${scoredMs} * ${score}.mosNetwork`,
    codecCostSum: `${scoredMs} * ${score}.codecCost`,
    lossCostSum: `${scoredMs} * ${score}.lossCost`,
    discardCostSum: `${scoredMs} * ${score}.discardCost`,
    delayCostSum: `${scoredMs} * ${score}.delayCost`,
  };
}

export const STREAM_FIGURES: Figures = {
  speechMs: 'speechMs',
  score: 'score',
  silentMs: '0',
  expected: 'packets + lost + captureLost',
  lost: 'lost',
  discarded: 'discarded',
  jitterMs: 'jitterMeanMs',
  jitterWeight: 'jitterSamples',
  rttMs: 'rttMs',
};

export const LINK_FIGURES: Figures = {
  speechMs: 'link.speechMs',
  score: 'link.score',
  silentMs: 'link.silent * (endUs - startUs) / 1000',
  expected: 'link.expected',
  lost: 'link.lost',
  discarded: 'link.discarded',
  jitterMs: 'link.jitterMs',
  jitterWeight: delayWeight('link.speechMs'),
  rttMs: 'link.legRttMs',
};

/** Each sum over a group of windows or of their links. Where `moving` holds, a score is a mover's. */
export function sumsOf(figures: Figures, moving: string): Columns<SumName> {
  const sums = shares(figures, moving);
  for (const name of SUM_NAMES) sums[name] = `sum(${sums[name]})`;
  return sums;
}

/** A row for each mobile radio link of the distinct windows in `scope`. */
export const radioLinks = (scope: string): string => `
  FROM windows FINAL ARRAY JOIN links AS link
  WHERE ${scope} AND link.access NOT IN ('fixed', 'wifi')`;

export const PLACE_OF_LINK = `coalesce(link.cell, concat('${BASE_STATION_MARK}', link.baseStation), '')`;
