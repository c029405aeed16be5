import { expect, it } from 'vitest';
import { GilbertChain, Random } from './index.ts';

function draw(lossPercent: number, meanBurstPackets: number) {
  const chain = new GilbertChain(new Random(1), { lossPercent, meanBurstPackets });
  const fates = Array.from({ length: 400_000 }, () => chain.lose());
  const lost = fates.filter(Boolean).length;
  const bursts = fates.filter((fate, i) => fate && !fates[i - 1]).length;
  return { lossPercent: (100 * lost) / fates.length, meanBurstPackets: lost / bursts };
}

it('loses at the rate and in the bursts asked for', () => {
  const { lossPercent, meanBurstPackets } = draw(5, 3);
  expect(lossPercent).toBeCloseTo(5, 0);
  expect(meanBurstPackets).toBeCloseTo(3, 0);
});

it('keeps the loss rate at the extremes', () => {
  expect(draw(0, 2).lossPercent).toBe(0);
  expect(draw(90, 1).lossPercent).toBeCloseTo(90, 0);
  expect(draw(100, 2).lossPercent).toBe(100);
});
