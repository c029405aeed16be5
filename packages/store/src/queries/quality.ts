import type { Direction } from '@cellmos/scoring';
import { SUM_NAMES, type Sums } from '../sums.ts';

type ScoreName =
  | 'r'
  | 'mos'
  | 'rNetwork'
  | 'mosNetwork'
  | 'codecCost'
  | 'lossCost'
  | 'discardCost'
  | 'delayCost'
  | 'networkCost';

/** Null where no speech was scored. */
export type Scores = Record<ScoreName, number | null>;

export interface Quality extends Scores {
  speechMs: number;
  impairedPercent: number | null;
  expected: number;
  lost: number;
  lossPercent: number | null;
  discardPercent: number | null;
  jitterMs: number | null;
}

export interface LinkQuality extends Quality {
  legRttMs: number | null;
  silentMs: number;
}

export type Directions = Record<Direction, LinkQuality | null>;

/** `stream` is what listeners heard, as against what one link did to it. */
export type DirectedSums = Sums & { direction: Direction | 'stream' };

/** Measurements are stored to seven digits, and four decimals drop the noise beyond them. */
export function ratio(sum: number, weight: number): number | null {
  return weight > 0 ? Math.round((sum / weight) * 1e4) / 1e4 : null;
}

export function lossPercent(lost: number, expected: number): number | null {
  return ratio(100 * Math.max(0, lost), expected);
}

export function toQuality(sums: Sums): Quality {
  const mean = (sum: number): number | null => ratio(sum, sums.scoredMs);
  return {
    r: mean(sums.rSum),
    mos: mean(sums.mosSum),
    rNetwork: mean(sums.rNetworkSum),
    mosNetwork: mean(sums.mosNetworkSum),
    codecCost: mean(sums.codecCostSum),
    lossCost: mean(sums.lossCostSum),
    discardCost: mean(sums.discardCostSum),
    delayCost: mean(sums.delayCostSum),
    networkCost: mean(sums.lossCostSum + sums.discardCostSum + sums.delayCostSum),
    speechMs: sums.speechMs,
    impairedPercent: mean(100 * sums.impairedMs),
    expected: sums.expected,
    lost: Math.max(0, sums.lost),
    lossPercent: lossPercent(sums.lost, sums.expected),
    discardPercent: ratio(100 * sums.discarded, sums.discardBase),
    jitterMs: ratio(sums.jitterSum, sums.jitterWeight),
  };
}

function add([first, ...rest]: Sums[]): Sums | undefined {
  if (!first) return undefined;
  const total = { ...first };
  for (const row of rest) for (const name of SUM_NAMES) total[name] += row[name];
  return total;
}

export function toLinkQuality(rows: Sums[]): LinkQuality | null {
  const sums = add(rows);
  if (!sums) return null;
  const legRttMs = ratio(sums.rttSum, sums.rttWeight);
  return { ...toQuality(sums), legRttMs, silentMs: sums.silentMs };
}

export function toDirections(rows: DirectedSums[]): Directions {
  return {
    uplink: toLinkQuality(rows.filter((row) => row.direction === 'uplink')),
    downlink: toLinkQuality(rows.filter((row) => row.direction === 'downlink')),
  };
}

export function toHeard(rows: DirectedSums[]): Quality | null {
  const sums = add(rows.filter((row) => row.direction === 'stream'));
  return sums ? toQuality(sums) : null;
}
