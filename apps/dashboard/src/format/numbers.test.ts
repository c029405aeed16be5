import { expect, it } from 'vitest';
import { formatDuration, formatPercent, formatR } from './numbers.ts';

it.each([
  [520, '520 ms'],
  [999.7, '1 s'],
  [4240, '4.2 s'],
  [59_600, '1 min'],
  [61_000, '1 min 1 s'],
  [3_599_800, '1 h'],
  [5_400_000, '1 h 30 min'],
  [50 * 3_600_000, '2 d 2 h'],
])('writes %d ms as %s', (ms, text) => {
  expect(formatDuration(ms)).toBe(text);
});

it('tells a little loss from none', () => {
  expect([0, 0.001, 2].map(formatPercent)).toEqual(['0.00%', '<0.01%', '2.00%']);
});

it('writes no negative zero', () => {
  expect(formatR(-0.01)).toBe('0.0');
});
