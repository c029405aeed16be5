import fc from 'fast-check';
import { expect, it } from 'vitest';
import { aroundOpenMinutes, cover, toWholeBuckets } from './range.ts';

const spans = fc
  .record({
    fromUs: fc.integer({ min: 0, max: 2e15 }),
    lengthUs: fc.integer({ min: 0, max: 50 }).map((bits) => 2 ** bits),
  })
  .map(({ fromUs, lengthUs }) => ({ fromUs, toUs: fromUs + lengthUs }));

it('covers any range with whole periods, leaving no gap and no overlap', () => {
  fc.assert(
    fc.property(spans, (span) => {
      const range = toWholeBuckets(span);
      expect(range.fromUs).toBeLessThanOrEqual(span.fromUs);
      expect(range.toUs).toBeGreaterThanOrEqual(span.toUs);
      expect((range.toUs - range.fromUs) / 1000 / range.bucketMs).toBeLessThanOrEqual(76);
      let nextUs = range.fromUs;
      for (const { fromUs, toUs, tier } of cover(range)) {
        expect([fromUs, fromUs % tier.periodUs, toUs % tier.periodUs]).toEqual([nextUs, 0, 0]);
        nextUs = toUs;
      }
      expect(nextUs).toBe(range.toUs);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('reads a week from days, and only its edges from hours', () => {
  const hourUs = 3600e6;
  const pieces = cover(toWholeBuckets({ fromUs: 30 * hourUs, toUs: (30 + 168) * hourUs }));
  expect(pieces.map((piece) => (piece.toUs - piece.fromUs) / piece.tier.periodUs)).toEqual([
    18, 6, 6,
  ]);
});

it('takes an open minute from the finest periods, and still leaves no gap and no overlap', () => {
  const shares = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { maxLength: 5 });
  fc.assert(
    fc.property(spans, shares, (span, places) => {
      const range = toWholeBuckets(span);
      const timesUs = places.map((place) => range.fromUs + place * (range.toUs - range.fromUs));
      const openUs = timesUs.map((timeUs) => Math.floor(timeUs / 60e6) * 60e6);
      let nextUs = range.fromUs;
      for (const piece of cover(range).flatMap((one) => aroundOpenMinutes(one, openUs))) {
        const { fromUs, toUs, tier } = piece;
        expect([fromUs, fromUs % tier.periodUs, toUs % tier.periodUs]).toEqual([nextUs, 0, 0]);
        if (openUs.some((atUs) => atUs >= fromUs && atUs < toUs)) expect(tier.periodUs).toBe(5e6);
        nextUs = toUs;
      }
      expect(nextUs).toBe(range.toUs);
    }),
    { seed: 1, numRuns: 500 },
  );
});
