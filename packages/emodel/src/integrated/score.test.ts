import { describe, expect, it } from 'vitest';
import {
  codecTable,
  parseCodecOverride,
  findCodec,
  g107,
  g1071,
  g1072,
  scoreIntegrated,
  type Conditions,
} from '../index.ts';

function score(name: string, conditions: Partial<Conditions> = {}) {
  return scoreIntegrated({
    codec: findCodec(name)!,
    lossPercent: 0,
    discardPercent: 0,
    burstRatio: 1,
    delayMs: 0,
    mobility: 'fixed',
    ...conditions,
  });
}

const delays = { T: 300, Ta: 300, Tr: 600 };

describe('against the plain models', () => {
  const impaired = { lossPercent: 1.5, discardPercent: 0.5, delayMs: 300 };

  it('is G.107 for a narrowband codec, with the noise and advantage of a moving caller', () => {
    const inputs = { ...delays, Ie: 11, Bpl: 19, Ppl: 2, BurstR: 2 };
    const scored = score('G729', { ...impaired, burstRatio: 2, mobility: 'moving' });
    expect(scored.r).toBeCloseTo(g107({ ...inputs, Ps: 43.2, Pr: 43.2, A: 7 }).R, 9);
    expect(scored.rNetwork).toBeCloseTo(g107(inputs).R, 9);
  });

  it('is G.107.1 for a fixed wideband caller under random loss', () => {
    const { R, MOS } = g1071({ ...delays, Ie: 13, Bpl: findCodec('AMR-WB')!.bpl.value, Ppl: 2 });
    const scored = score('AMR-WB', impaired);
    for (const r of [scored.r, scored.rNetwork]) expect(r).toBeCloseTo(R, 9);
    for (const mos of [scored.mos, scored.mosNetwork]) expect(mos).toBeCloseTo(MOS, 9);
  });

  it('is G.107.2 for a fixed fullband caller under random loss', () => {
    const { MOS } = g1072({ Ta: 300, Ie: 17.1, Bpl: 11.7, Ppl: 2 });
    expect(score('EVS', impaired).mos).toBeCloseTo(MOS, 9);
  });

  it('carries advantage and stretched room noise over to the wider bands', () => {
    const noiseCost = g107().R - g107({ Ps: 43.2, Pr: 43.2 }).R;
    for (const [name, factor] of [
      ['AMR-WB', 1.29],
      ['EVS', 1.48],
    ] as const) {
      const fixedR = score(name).r;
      expect(score(name, { mobility: 'stationary' }).r).toBeCloseTo(fixedR + 3, 9);
      expect(score(name, { mobility: 'moving' }).r).toBeCloseTo(fixedR + 7 - factor * noiseCost, 9);
    }
  });
});

describe('the breakdown', () => {
  it('charges the missing band of G.711 to the codec', () => {
    const scored = score('PCMA');
    expect(scored.mos).toBeCloseTo(4.41, 2);
    expect(scored.mosNetwork).toBeCloseTo(3.7, 2);
    expect(scored.codecCost).toBeCloseTo(35.8, 1);
    expect(scored).toMatchObject({ lossCost: 0, discardCost: 0, delayCost: 0 });
  });

  it('splits the loss term between loss and discards by their shares', () => {
    const [codec] = codecTable('standard', [parseCodecOverride('AMR-WB:bpl=8')]).filter(
      (row) => row.modeKbps === 12.65,
    );
    const scored = score('AMR-WB', { codec, lossPercent: 1.5, discardPercent: 0.5, delayMs: 300 });
    expect(scored.lossCost).toBeCloseTo(12.3, 9);
    expect(scored.discardCost).toBeCloseTo(4.1, 9);
    expect(scored.delayCost).toBeCloseTo(128.846315 - 107.902056, 5);
  });

  it('shows slight loss on a codec that is better than wideband', () => {
    const codec = findCodec('EVS', 24.4)!;
    expect(score('EVS', { codec })).toMatchObject({ rNetwork: 129, codecCost: 0 });
    const scored = score('EVS', { codec, lossPercent: 1 });
    expect(scored.lossCost).toBeCloseTo(17.264516 - 7.2, 5);
    expect(scored.mosNetwork).toBeLessThan(4.4);
  });
});

describe.each(['PCMU', 'AMR-WB', 'EVS'])('%s', (name) => {
  it('scores bursty loss below random loss', () => {
    const random = score(name, { lossPercent: 3 });
    const bursty = score(name, { lossPercent: 3, burstRatio: 2 });
    expect(bursty.mos).toBeLessThan(random.mos);
    expect(bursty.mosNetwork).toBeLessThan(random.mosNetwork);
  });

  it('scores 1 when nothing arrives, and blames the loss', () => {
    const scored = score(name, { lossPercent: 100, burstRatio: 0, mobility: 'moving' });
    expect(scored).toMatchObject({ r: 0, mos: 1, rNetwork: 0, mosNetwork: 1, discardCost: 0 });
    expect(scored.lossCost).toBeCloseTo(129 - scored.codecCost, 9);
  });
});

describe('odd input', () => {
  it('stops Ie,eff at 95 under heavy bursty loss', () => {
    const { burstExponent } = findCodec('PCMA')!;
    const codec = { ...findCodec('AMR-WB')!, burstExponent };
    expect(score('AMR-WB', { codec, lossPercent: 20, burstRatio: 8 }).lossCost).toBeCloseTo(
      95 - 13,
      9,
    );
  });

  it('takes a number outside its range as the nearer end', () => {
    expect(score('AMR', { lossPercent: -1, discardPercent: -1, delayMs: -5 })).toEqual(
      score('AMR'),
    );
    expect(score('AMR', { lossPercent: 2, burstRatio: Infinity, delayMs: Infinity })).toEqual(
      score('AMR', { lossPercent: 2, burstRatio: 8, delayMs: 2000 }),
    );
  });

  it.each(['lossPercent', 'discardPercent', 'burstRatio', 'delayMs'])(
    'refuses NaN for %s',
    (key) => {
      expect(() => score('AMR', { [key]: NaN })).toThrow(`${key} must be a number`);
    },
  );
});
