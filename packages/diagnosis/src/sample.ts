import type { Direction } from '@cellmos/scoring';

/** A side's own round trip up to this long is ordinary, and is charged none of the delay cost. */
export const ORDINARY_LEG_RTT_MS = 150;

/**
 * What one call met on one direction of one cell: the sums of its windows. The windows that hold a
 * cell change are summed apart, for each pair of cells.
 */
export interface CallSample {
  cell: string;
  direction: Direction;
  /** The call's key, or the stream's id when no call claims it. */
  call: string;
  claimed: boolean;
  /** The cell change. Both are empty for ordinary windows, and one may be for an unknown cell. */
  from: string;
  to: string;
  /** Empty outside a tunnel. */
  baseStation: string;
  firstUs: number;
  expected: number;
  lost: number;
  discarded: number;
  silentMs: number;
  /** R points times the milliseconds of `scoredMs`. The delay cost is this side's share. */
  scoredMs: number;
  lossCostSum: number;
  discardCostSum: number;
  delayCostSum: number;
  /** Over windows. A reported jitter has had the jitter that the probe saw taken off. */
  jitterSumMs: number;
  jitterWindows: number;
  rttSumMs: number;
  rttWindows: number;
  /** The window in which most packets were lost or discarded. */
  worstUs: number;
  worstExpected: number;
  worstLost: number;
  worstDiscarded: number;
  packetMs: number;
  /** The longest silence that was not DTX, where the packets show it. */
  longestGapMs: number;
}

export const isHandover = (sample: CallSample): boolean => sample.from !== '' || sample.to !== '';

/** Adds `more` to `sum`, which is changed. */
export function addSample(sum: CallSample, more: CallSample): void {
  sum.firstUs = Math.min(sum.firstUs, more.firstUs);
  sum.baseStation ||= more.baseStation;
  sum.expected += more.expected;
  sum.lost += more.lost;
  sum.discarded += more.discarded;
  sum.silentMs += more.silentMs;
  sum.scoredMs += more.scoredMs;
  sum.lossCostSum += more.lossCostSum;
  sum.discardCostSum += more.discardCostSum;
  sum.delayCostSum += more.delayCostSum;
  sum.jitterSumMs += more.jitterSumMs;
  sum.jitterWindows += more.jitterWindows;
  sum.rttSumMs += more.rttSumMs;
  sum.rttWindows += more.rttWindows;
  sum.packetMs = Math.max(sum.packetMs, more.packetMs);
  sum.longestGapMs = Math.max(sum.longestGapMs, more.longestGapMs);
  const worseBy = more.worstLost + more.worstDiscarded - sum.worstLost - sum.worstDiscarded;
  if (worseBy > 0 || (worseBy === 0 && more.worstUs < sum.worstUs)) {
    sum.worstUs = more.worstUs;
    sum.worstExpected = more.worstExpected;
    sum.worstLost = more.worstLost;
    sum.worstDiscarded = more.worstDiscarded;
  }
}
