// Samples for tests to vary.
import type { CallSample } from './sample.ts';

/** The cell of a site's sector. Site 1 is eNB 1. */
export const sector = (site: number, index = 1): string => `001-01-${site * 256 + index}`;

export interface Conditions {
  uplink?: Partial<CallSample>;
  downlink?: Partial<CallSample>;
}

export function lossOf(percent: number): Partial<CallSample> {
  return { lost: 10 * percent, lossCostSum: (20_000 * 95 * percent) / (percent + 10) };
}

let serial = 0;

/** Calls of 20 s in both directions, which are clean unless changed. */
export function callsIn(cell: string, count: number, conditions: Conditions = {}): CallSample[] {
  return Array.from({ length: count }, () => `call-${serial++}`).flatMap((call) =>
    (['uplink', 'downlink'] as const).map((direction) => ({
      ...{ cell, direction, call, claimed: true, from: '', to: '', baseStation: '', firstUs: 0 },
      ...{ expected: 1000, lost: 0, discarded: 0, silentMs: 0, packetMs: 20, longestGapMs: 0 },
      ...{ scoredMs: 20_000, lossCostSum: 0, discardCostSum: 0, delayCostSum: 0 },
      ...{ jitterSumMs: 80, jitterWindows: 4, rttSumMs: 280, rttWindows: 4 },
      ...{ worstUs: 0, worstExpected: 250, worstLost: 0, worstDiscarded: 0 },
      ...conditions[direction],
    })),
  );
}

/** Three sectors at each site, with `calls` calls in each. */
export function network(
  sites: number,
  calls: number,
  conditionsOf: (cell: string, site: number) => Conditions | false = () => false,
): CallSample[] {
  return Array.from({ length: sites * 3 }, (_, at) => {
    const site = 1 + Math.floor(at / 3);
    const cell = sector(site, 1 + (at % 3));
    return callsIn(cell, calls, conditionsOf(cell, site) || {});
  }).flat();
}
