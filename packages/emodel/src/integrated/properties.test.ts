import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CODECS, MAX_DELAY_MS, R_MAX, R_NETWORK_CEILING, scoreIntegrated } from '../index.ts';
import { losslessR } from './delay-table.ts';

const RUNS = { seed: 107, numRuns: 5000 };
const ROUNDING = 1e-9;
const MOBILITIES = ['fixed', 'stationary', 'moving'] as const;

// Steps of a thousandth, because fc.double draws nearly all its values close to zero.
const upTo = (max: number) => fc.nat(max * 1000).map((n) => n / 1000);
const percent = fc.oneof(fc.constant(0), upTo(5), upTo(30), upTo(110));
const conditions = fc.record({
  codec: fc.constantFrom(...CODECS),
  lossPercent: percent,
  discardPercent: percent,
  burstRatio: upTo(10),
  delayMs: fc.oneof(upTo(400), upTo(3000)),
  mobility: fc.constantFrom(...MOBILITIES),
});

it.each(['lossPercent', 'discardPercent', 'burstRatio', 'delayMs'] as const)(
  'never scores higher with more %s',
  (key) => {
    const property = fc.property(conditions, fc.oneof(upTo(1), upTo(100)), (base, more) => {
      const before = scoreIntegrated(base);
      const after = scoreIntegrated({ ...base, [key]: base[key] + more });
      return (['r', 'mos', 'rNetwork', 'mosNetwork'] as const).every(
        (score) => after[score] <= before[score] + ROUNDING,
      );
    });
    fc.assert(property, RUNS);
  },
);

it.each(['narrowband', 'wideband', 'fullband'] as const)(
  'never gains from any one millisecond in %s',
  (band) => {
    for (const mobility of MOBILITIES) {
      const gainsAtMs = Array.from({ length: MAX_DELAY_MS + 1 }, (_, ms) => ms).filter(
        (ms) => !(losslessR(band, mobility, ms + 1) <= losslessR(band, mobility, ms)),
      );
      expect(gainsAtMs).toEqual([]);
    }
  },
);

it('stays on its scales, with costs that are not negative and add up', () => {
  const property = fc.property(conditions, (given) => {
    const score = scoreIntegrated(given);
    const costs = [score.codecCost, score.lossCost, score.discardCost, score.delayCost];
    expect(Math.min(score.r, score.rNetwork, ...costs)).toBeGreaterThanOrEqual(0);
    expect(score.r).toBeLessThanOrEqual(R_MAX[score.band]);
    expect(costs.reduce((sum, cost) => sum + cost)).toBeCloseTo(
      R_NETWORK_CEILING - score.rNetwork,
      9,
    );
  });
  fc.assert(property, RUNS);
});

it('keeps mobility out of the network score', () => {
  const property = fc.property(conditions, (given) => {
    const fixed = scoreIntegrated({ ...given, mobility: 'fixed' });
    expect({ ...scoreIntegrated(given), r: fixed.r, mos: fixed.mos }).toEqual(fixed);
  });
  fc.assert(property, RUNS);
});
