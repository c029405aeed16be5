import type { Mobility, StreamWindow } from '@cellmos/scoring';

/** What a replay needs of a scored window. */
export type ReplayWindow = Pick<
  StreamWindow,
  | 'timing'
  | 'startUs'
  | 'clockHz'
  | 'codec'
  | 'modeKbps'
  | 'packetMs'
  | 'lost'
  | 'onwardLossPercent'
  | 'rttMs'
  | 'delayMs'
> & {
  /** False for a window that the policy lives through but that is not summed: another cell's. */
  counts?: boolean;
};

/** One stream at one probe, in time order. */
export interface ReplayStream {
  windows: ReplayWindow[];
  mobility: Mobility;
}

/** Some windows only deliver a report, and a stream of an unknown clock has no delays. */
export function isReplayable({ timing, clockHz }: ReplayWindow): boolean {
  return timing.length > 0 && clockHz > 0;
}
