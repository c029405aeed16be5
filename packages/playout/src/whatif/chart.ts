// Packet delay with each policy's playout line.
import { POLICIES, type Policy } from '@cellmos/kernel';
import { round } from '../round.ts';
import { packetsOf } from './packets.ts';
import type { ReplayWindow } from './window.ts';

/** Every list has one entry for each point. */
export interface DelayChart {
  /** Above 1, a point stands for this many packets, and is the one that was delayed most. */
  packetsPerPoint: number;
  /** Of arrival, from the stream's start. */
  timeMs: number[];
  /** Above the least delay of the stream. */
  delayMs: number[];
  lines: { policy: Policy; playoutMs: number[] }[];
}

export function chartOf(
  windows: readonly ReplayWindow[],
  depthMs: number,
  maxPoints: number,
): DelayChart {
  const packets = packetsOf(windows).filter(({ isSpeech }) => isSpeech);
  const leastMs = packets.reduce((least, { transitMs }) => Math.min(least, transitMs), Infinity);
  const packetsPerPoint = Math.max(Math.ceil(packets.length / maxPoints), 1);
  const chosen: number[] = [];
  packets.forEach(({ transitMs }, index) => {
    const point = Math.floor(index / packetsPerPoint);
    if (transitMs > (packets[chosen[point] ?? -1]?.transitMs ?? -Infinity)) chosen[point] = index;
  });
  const points = (valuesMs: number[]): number[] =>
    chosen.map((index) => round(valuesMs[index] ?? NaN, 2));
  return {
    packetsPerPoint,
    timeMs: points(packets.map(({ timeMs }) => timeMs)),
    delayMs: points(packets.map(({ transitMs }) => transitMs - leastMs)),
    lines: POLICIES.map((policy) => {
      const played = packetsOf(windows, policy, depthMs).filter(({ isSpeech }) => isSpeech);
      return { policy, playoutMs: points(played.map(({ playoutMs }) => playoutMs - leastMs)) };
    }),
  };
}
