// The quality that the network took from a cell's calls, with each call as one sample.
import { groupBy, sumOf } from './arithmetic.ts';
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

function costOfCall(samples: CallSample[]): number[] {
  const silentMs = SPEECH_SHARE * sumOf(samples, (sample) => sample.silentMs);
  const weightMs = silentMs + sumOf(samples, (sample) => sample.scoredMs);
  const costSum = sumOf(samples, (one) => one.lossCostSum + one.discardCostSum + one.delayCostSum);
  return weightMs > 0 ? [(costSum + SILENCE_COST * silentMs) / weightMs] : [];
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
  const directions = [...groupBy(samples, (sample) => sample.direction).values()]
    .map((link) => [...groupBy(link, (sample) => sample.call).values()].flatMap(costOfCall))
    .filter((costs) => costs.length > 0);
  if (directions.length === 0) return { costPerCall: null, provenCost: 0 };
  const means = directions.map((costs) => sumOf(costs, (cost) => cost) / costs.length);
  return { costPerCall: Math.max(...means), provenCost: Math.max(...directions.map(provenPartOf)) };
}
