import { expect, it } from 'vitest';
import { correlation, meanWithInterval } from './statistics.ts';

it("gives Student's interval of a mean", () => {
  // s = 2.449, and t at seven degrees of freedom is 2.365.
  const { mean, margin } = meanWithInterval([1, 2, 3, 4, 5, 6, 7, 8]);
  expect(mean).toBe(4.5);
  expect(margin).toBeCloseTo(2.048, 2);
});

it("gives Pearson's r", () => {
  expect(
    correlation([
      [1, 1],
      [2, 3],
      [3, 2],
    ]),
  ).toBeCloseTo(0.5);
});
