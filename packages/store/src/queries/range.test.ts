import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cover, toWholeBuckets } from './range.ts';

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
