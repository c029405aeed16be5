import { describe, expect, it } from 'vitest';
import { hopDelay } from './delay.ts';
import { plan, planCurve, sweepHops, sweepSleep } from './index.ts';

describe("the routers' delay", () => {
  const erlang = (ms: number) => Math.exp(-0.1 * ms) * (1 + 0.1 * ms + (0.1 * ms) ** 2 / 2);

  it.each([0, 1e-12, 1e-7])('is Erlang for rates that differ by %d', (gap) => {
    const survival = hopDelay([0.1, 0.1 + gap, 0.1 - gap]);
    for (const ms of [0, 7.3, 30, 111]) expect(survival(ms)).toBeCloseTo(erlang(ms), 5);
  });

  it.each([0.3, 1000])("is the paper's equation 5 for rates of 0.05 and %d", (rate) => {
    const exact = (rate * Math.exp(-0.05 * 40) - 0.05 * Math.exp(-rate * 40)) / (rate - 0.05);
    expect(hopDelay([0.05, rate])(40)).toBeCloseTo(exact, 7);
  });
});

describe('a plan', () => {
  it('leaves one hop and no sleep the budget less the quantile', () => {
    const { maxBufferMs, minBufferMs } = plan({ codec: 'g711', hops: 1, sleepMs: 0 });
    expect(maxBufferMs).toBeCloseTo(285 - 55 + 10 * Math.log(0.03), 1);
    // The difference of two exponential delays is Laplace's; one packet in 35 is the first.
    expect(minBufferMs).toBeCloseTo(10 * Math.log((0.5 * 34) / 35 / 0.03), 0);
  });

  it('has no buffer when the sleep is too long', () => {
    expect(plan({ sleepMs: 140 })).toMatchObject({ maxBufferMs: null, range: null });
  });

  it('gives a range whose ends are where the two losses meet the tolerance', () => {
    const settings = { codec: 'AMR-WB', radio: 'lte', sleepMs: 40, hopRates: [0.5] } as const;
    const { range } = plan(settings);
    expect(range).not.toBeNull();
    for (const { bufferMs, latePercent, overBudgetPercent } of planCurve(settings)) {
      expect(latePercent <= 3).toBe(bufferMs >= range!.fromMs);
      expect(overBudgetPercent <= 3).toBe(bufferMs <= range!.toMs);
    }
  });

  it('takes measured delays as it would the model that they came from', () => {
    const survival = hopDelay([0.1, 0.1, 0.1, 0.1, 0.1]);
    const delayCounts = Array.from({ length: 300 }, (_, ms) => survival(ms) - survival(ms + 1));
    const measured = plan({ delayCounts, hopRates: [5] });
    expect(measured.delays).toBe('measured');
    expect(measured.maxBufferMs).toBeCloseTo(plan().maxBufferMs!, 0);
  });

  it('shrinks with every hop, and with the sleep', () => {
    for (const plans of [sweepHops({ hopRates: [0.2, 0.5] }), sweepSleep({}, [0, 20, 40, 80])]) {
      const buffersMs = plans.map(({ maxBufferMs }) => maxBufferMs!);
      buffersMs.slice(1).forEach((ms, before) => expect(ms).toBeLessThan(buffersMs[before]!));
    }
  });

  it.each([
    [{ codec: 'opus' }, 'no codec "opus"'],
    [{ radio: '5g' as never }, 'no radio "5g"'],
    [{ hops: 3, hopRates: [1, 2] }, '2 hop rates are given for 3 hops'],
    [{ hopRates: [NaN] }, 'hopRate must be'],
    [{ delayCounts: [0] }, 'no packets'],
  ])('refuses %j', (settings, message) => expect(() => plan(settings)).toThrow(message));
});
