import { describe, expect, it } from 'vitest';
import { mosFromR, R_MAX, rFromMos, satisfactionClass } from './index.ts';

describe('R and MOS', () => {
  it.each([
    [75.769, 'narrowband', 3.855],
    [75.477, 'narrowband', 3.842],
    [73.095, 'narrowband', 3.739],
    // The paper's wideband figures lie 0.005 below the standard curve.
    [88.418, 'wideband', 3.522 + 0.005],
    [88.574, 'wideband', 3.529 + 0.005],
  ] as const)('gives figure 6 of Kim, Baek and Cho for R %f, %s', (r, band, mos) => {
    expect(Math.abs(mosFromR(r, band) - mos)).toBeLessThan(0.002);
  });

  it('stays within 1 and 4.5, also where the cubic dips', () => {
    expect([-20, 0, 3, 6.5, 100, 120].map((r) => mosFromR(r, 'narrowband'))).toEqual([
      1, 1, 1, 1, 4.5, 4.5,
    ]);
  });

  it.each(['narrowband', 'wideband', 'fullband'] as const)('inverts the %s curve', (band) => {
    for (let r = 10; r <= R_MAX[band]; r += 0.5) {
      expect(rFromMos(mosFromR(r, band), band)).toBeCloseTo(r, 6);
    }
  });

  it('takes a MOS beyond the curve as its nearer end', () => {
    expect(rFromMos(5, 'wideband')).toBe(129);
    expect(rFromMos(0, 'narrowband')).toBeCloseTo(6.52, 2);
  });
});

describe('G.109 classes', () => {
  it('begins each class at its limit', () => {
    const names = [90, 89.9, 80, 70, 60, 50, 49.9, -5].map(
      (r) => satisfactionClass(r, 'narrowband').name,
    );
    expect(names).toEqual([
      'best',
      'high',
      'high',
      'medium',
      'low',
      'poor',
      'not recommended',
      'not recommended',
    ]);
  });

  it('stretches the limits with the band', () => {
    expect(satisfactionClass(93.2, 'wideband').users).toBe('some dissatisfied');
    expect(satisfactionClass(93.2, 'fullband').name).toBe('low');
  });

  it('gives no class to NaN', () => {
    expect(() => satisfactionClass(NaN, 'wideband')).toThrow('R must be a number');
  });
});
