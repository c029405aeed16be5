import { expect, it } from 'vitest';
import {
  CODECS,
  findCodec,
  g107,
  MAX_DELAY_MS,
  mostDelayMs,
  mostLossPercent,
  predict,
  rFromMos,
} from '../index.ts';

const call = {
  codec: findCodec('PCMA')!,
  lossPercent: 1,
  delayMs: 150,
  mobility: 'fixed',
} as const;

it("finds the loss that G.107's equation gives when it is solved by algebra", () => {
  const room = g107({ T: 150, Ta: 150, Tr: 300 }).R - rFromMos(3.6, 'narrowband');
  const exactPercent = (room * 25.1) / (95 - room);
  expect(mostLossPercent(call, { mos: 3.6 })).toBe(Math.floor(exactPercent * 100) / 100);
});

it.each(['mos', 'mosNetwork'] as const)('meets a %s at each limit, and not a step on', (score) => {
  for (const codec of CODECS.filter((row) => row.usual)) {
    const inputs = {
      ...call,
      codec,
      burstRatio: 2,
      discardPercent: 0.5,
      mobility: 'moving',
    } as const;
    const mos = predict(inputs)[score] - 0.2;
    const lossPercent = mostLossPercent(inputs, { mos, score })!;
    const delayMs = mostDelayMs(inputs, { mos, score })!;
    const meets = (change: object) => predict({ ...inputs, ...change })[score] >= mos;
    expect([meets({ lossPercent }), meets({ lossPercent: lossPercent + 0.01 })]).toEqual([
      true,
      false,
    ]);
    expect([meets({ delayMs }), meets({ delayMs: delayMs + 1 })]).toEqual([true, false]);
  }
});

it('gives null for a target out of reach, and the end of the range for one always met', () => {
  expect(mostLossPercent(call, { mos: 4.45 })).toBeNull();
  expect(mostDelayMs(call, { mos: 4.45 })).toBeNull();
  expect(mostDelayMs(call, { mos: 1 })).toBe(MAX_DELAY_MS);
  expect(mostLossPercent({ ...call, discardPercent: 0.1 }, { mos: 1 })).toBe(99.9);
});

it.each([
  [{ lossPercent: NaN }, 'loss must be from 0 to 100%, not NaN'],
  [{ burstRatio: 0.5 }, 'the burst ratio must be from 1 to 8, not 0.5'],
  [{ delayMs: 2001 }, 'delay must be from 0 to 2000 ms, not 2001'],
  [{ lossPercent: 60, discardPercent: 50 }, 'add up to 110%'],
])('refuses %o', (change, message) => {
  expect(() => predict({ ...call, ...change })).toThrow(message);
});

it('warns only beyond the range of the standard, or below the delay of the codec', () => {
  const warnings = (change: object) => predict({ ...call, ...change }).warnings.join();
  expect(warnings({ lossPercent: 20, delayMs: 500 })).toBe('');
  expect(warnings({ lossPercent: 20, discardPercent: 1 })).toMatch(/loss above 20%/);
  expect(warnings({ delayMs: 501 })).toMatch(/delay above 500 ms/);
  expect(warnings({ codec: findCodec('AMR'), delayMs: 10 })).toMatch(/AMR alone takes 30 ms/);
});
