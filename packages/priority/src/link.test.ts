import { describe, expect, it } from 'vitest';
import { comparePolicies } from './comparison.ts';
import { estimateGain } from './gain.ts';
import { GAIN_CURVES } from './generated/gains.ts';
import { congest, DROP_POLICIES } from './link.ts';
import { syntheticTraffic } from './traffic.ts';

const talkers = syntheticTraffic({ channels: 8, slots: 3000, seed: 1 });
const link = { lossPercent: 10, meanBurstPackets: 2, seed: 4 };

describe('the congested link', () => {
  it('drops as many packets in every slot under each policy', () => {
    const traffic = talkers.map(({ packets }) => packets.filter(({ priority }) => priority !== 1));
    const [first, ...others] = DROP_POLICIES.map((policy) =>
      congest(traffic, policy, link)
        .flatMap((dropped, channel) => dropped.map((index) => traffic[channel]![index]!.slot))
        .sort((a, b) => a - b),
    );
    expect(first!.length / traffic.flat().length).toBeCloseTo(0.1, 1);
    for (const slots of others) expect(slots).toEqual(first);
  });

  it('loses the least priority by exact ranking, then by classes, silence and chance', () => {
    const results = comparePolicies(talkers, link, ['rank', 'classes', 'silence', 'random']);
    const weighted = results.map(({ weightedLossPercent }) => weightedLossPercent!);
    expect(weighted).toEqual(weighted.toSorted((a, b) => a - b));
    expect(weighted[1]).toBeLessThan(weighted[3]! / 2);
  });

  it.each(['rank', 'silence', 'classes'] as const)(
    'does not starve a quiet channel: %s',
    (policy) => {
      const traffic = talkers.map(({ packets }, channel) =>
        packets.map(({ slot }) => ({
          slot,
          priority: channel === 0 ? 0 : 9,
          silent: channel === 0,
        })),
      );
      const [quiet] = congest(traffic, policy, link);
      expect(quiet!.length / 3000).toBeLessThan(0.205);
    },
  );
});

describe('the estimate of the gain', () => {
  const { points } = GAIN_CURVES.find(({ modeKbps }) => modeKbps === 23.85)!;

  it("runs from no gain through the nearest mode's figures", () => {
    expect(estimateGain('AMR-WB', 0)).toMatchObject({ pesqGain: 0, modeKbps: 12.65 });
    expect(estimateGain('AMR-WB', 3, 23.05)?.pesqGain).toBe(points[1]!.pesqGain);
    const halfway = (points[1]!.pesqGain + points[2]!.pesqGain) / 2;
    expect(estimateGain('AMR-WB', 4, 23.85)?.pesqGain).toBeCloseTo(halfway, 2);
  });

  it('has none for what was not studied', () => {
    expect(estimateGain('EVS', 3)).toBeNull();
    expect(estimateGain('AMR-WB', 31)).toBeNull();
  });
});
