import { calibrate, lookupIn, mosFromR } from '@cellmos/emodel';
import { expect, it } from 'vitest';
import { fitMapper } from '../../packages/bench/src/accuracy/agreement.ts';
import { CONDITIONS } from '../../packages/bench/src/accuracy/conditions.ts';
import { fitCalibration } from '../../packages/bench/src/accuracy/fit.ts';
import { fitRisingCubic } from '../../packages/bench/src/accuracy/mapping.ts';
import { listeningR } from '../../packages/bench/src/accuracy/windows.ts';
import { AMR_MODES_KBPS } from '../../packages/bench/src/speech/index.ts';

it('recovers planted values through a measure that is biased in each band', () => {
  const modes = [
    ...AMR_MODES_KBPS.AMR.map((modeKbps, n) => ({
      name: 'AMR',
      modeKbps,
      ie: 24 - 3 * n,
      bpl: 14,
    })),
    ...AMR_MODES_KBPS['AMR-WB'].map((modeKbps) => ({ name: 'AMR-WB', modeKbps, bpl: 5 })),
  ];
  const truth = lookupIn(calibrate({ source: 'planted', widebandBurstExponent: 0.4, modes }));
  const observations = CONDITIONS.map((condition) => {
    const codec = truth(condition.codec.name, condition.codec.kbps)!;
    const windows = [{ weight: 1, lossPercent: 0, burstRatio: 1, ...condition.impairment }];
    const r = listeningR(codec, windows);
    const biasedR = codec.band === 'wideband' ? 0.8 * r - 5 : 0.7 * r + 20;
    return { condition, calls: [windows], pesq: mosFromR(biasedR, codec.band) };
  });
  expect(fitCalibration(observations)).toMatchObject({ widebandBurstExponent: 0.4, modes });
});

it('maps by a cubic that follows rising data and never falls', () => {
  const xs = [1, 1.5, 2, 2.5, 3, 3.5, 4];
  const square = fitRisingCubic(xs.map((x) => [x, x * x]));
  expect(square(2.2)).toBeCloseTo(4.84, 3);
  const humped = xs.map(fitRisingCubic(xs.map((x) => [x, -((x - 3) ** 2)])));
  expect(humped).toEqual(humped.toSorted((a, b) => a - b));
});

it('keeps the held-back half out of the mapping', () => {
  const pairs = CONDITIONS.flatMap((condition, n) => [
    { condition, half: 'tuning' as const, predicted: 1 + (n % 4), measured: 1 + (n % 4) },
    { condition, half: 'heldBack' as const, predicted: 1 + (n % 4), measured: 1 },
  ]);
  expect(fitMapper(pairs)({ ...pairs[0]!, predicted: 3 }).predicted).toBeCloseTo(3, 3);
});
