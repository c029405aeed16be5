import { congest, DROP_POLICIES, type DropPolicy, type LinkOptions } from './link.ts';
import type { Channel } from './traffic.ts';

export interface Losses {
  dropped: number;
  lossPercent: number | null;
  /** The share of all priority that the dropped packets held. */
  weightedLossPercent: number | null;
  longestRunPackets: number;
}

export interface PolicyResult extends Losses {
  policy: DropPolicy;
  channels: Losses[];
}

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
const percent = (part: number, whole: number): number | null =>
  whole > 0 ? Number(((100 * part) / whole).toFixed(3)) : null;

function longestRun(indices: number[]): number {
  let longest = 0;
  let run = 0;
  indices.forEach((index, at) => {
    run = indices[at - 1] === index - 1 ? run + 1 : 1;
    longest = Math.max(longest, run);
  });
  return longest;
}

function lossesOf(parts: { packets: Channel['packets']; dropped: number[] }[]): Losses {
  const sum = (figure: (part: (typeof parts)[number]) => number): number =>
    total(parts.map(figure));
  const dropped = sum((part) => part.dropped.length);
  return {
    dropped,
    lossPercent: percent(
      dropped,
      sum(({ packets }) => packets.length),
    ),
    weightedLossPercent: percent(
      sum((part) => total(part.dropped.map((index) => part.packets[index]?.priority ?? 0))),
      sum(({ packets }) => total(packets.map(({ priority }) => priority))),
    ),
    longestRunPackets: Math.max(...parts.map((part) => longestRun(part.dropped))),
  };
}

/** Sends the same traffic through the same congestion under each policy. */
export function comparePolicies(
  channels: Channel[],
  options: LinkOptions,
  policies: readonly DropPolicy[] = DROP_POLICIES,
): PolicyResult[] {
  const traffic = channels.map(({ packets }) => packets);
  return policies.map((policy) => {
    const drops = congest(traffic, policy, options);
    const parts = traffic.map((packets, index) => ({ packets, dropped: drops[index] ?? [] }));
    return { policy, ...lossesOf(parts), channels: parts.map((part) => lossesOf([part])) };
  });
}
