// The quality that the network took from a cell's calls, with each call as one sample.
import type { Direction } from '@cellmos/scoring';
import { sumOf } from './arithmetic.ts';
import { SILENCE_COST } from './faults.ts';
import type { CallSample } from './sample.ts';

/** About this much of a call is speech, which is how silent time is weighed against scored time. */
const SPEECH_SHARE = 0.5;
/** The worst call counts for no more than the second worst, or than this. */
const LONE_CALL_COST = 8;

export interface Cost {
  costPerCall: number | null;
  provenCost: number;
}

/** Of each call that was heard in one direction. `sortCalls` keeps the samples of a call together. */
function costsOfCalls(samples: CallSample[], direction: Direction): number[] {
  const costs: number[] = [];
  let [costSum, weightMs] = [0, 0];
  for (const [index, one] of samples.entries()) {
    if (one.direction === direction) {
      const silentMs = SPEECH_SHARE * one.silentMs;
      costSum += one.lossCostSum + one.discardCostSum + one.delayCostSum + SILENCE_COST * silentMs;
      weightMs += silentMs + one.scoredMs;
    }
    if (samples[index + 1]?.call === one.call) continue;
    if (weightMs > 0) costs.push(costSum / weightMs);
    costSum = weightMs = 0;
  }
  return costs;
}

/** The mean with its worst call reined in and one perfect call added, less one standard error. */
function provenPartOf(costs: number[]): number {
  const [worst = 0, ...others] = costs.toSorted((a, b) => b - a);
  const values = [Math.min(worst, Math.max(others[0] ?? 0, LONE_CALL_COST)), ...others];
  const count = values.length;
  const mean = sumOf(values, (value) => value) / count;
  const variance = sumOf(values, (value) => (value - mean) ** 2) / Math.max(count - 1, 1);
  return Math.max(0, (mean * count) / (count + 1) - Math.sqrt(variance / count));
}

/** In the worse direction, so that a clean downlink does not hide a bad uplink. */
export function costOf(samples: CallSample[]): Cost {
  const directions = [costsOfCalls(samples, 'uplink'), costsOfCalls(samples, 'downlink')].filter(
    (costs) => costs.length > 0,
  );
  if (directions.length === 0) return { costPerCall: null, provenCost: 0 };
  const means = directions.map((costs) => sumOf(costs, (cost) => cost) / costs.length);
  return { costPerCall: Math.max(...means), provenCost: Math.max(...directions.map(provenPartOf)) };
}
