import { plan, type PlanSettings } from '@cellmos/playout/planner';
import { Random } from '@cellmos/simulator';
import { describe, expect, it } from 'vitest';
import { mean } from '../statistics.ts';
import { drawTalkspurts } from './monte-carlo.ts';

/** The planner rounds to this. */
const ROUNDING_MS = 0.1;

const CASES: Partial<PlanSettings>[] = [
  { codec: 'G.711' },
  { codec: 'G.729A' },
  { codec: 'G.723.1', sleepMs: 40, hopRates: [0.05, 0.2, 0.5] },
  { codec: 'AMR-WB', radio: 'lte', sleepMs: 40, hops: 3 },
  { codec: 'EVS', radio: 'nr', sleepMs: 80, hopRates: [0.2, 0.2000001] },
  { codec: 'AMR', sleepMs: 0 },
];

describe.each(CASES)('the planner against a Monte Carlo run, for %j', (given) => {
  const result = plan(given);
  const { settings } = result;
  const tolerance = settings.tolerancePercent / 100;
  const random = new Random(1);
  const phases = Array.from({ length: settings.sleepMs / 2 || 1 }, (_, n) => 2 * n + 0.5);

  /** The share of packets that fail, with four standard errors over independent talkspurts. */
  function share(drawn: number[][], fails: (delayMs: number, firstMs: number) => boolean) {
    const shares = drawn.map((delays) => mean(delays.map((ms) => Number(fails(ms, delays[0]!)))));
    const centre = mean(shares);
    const error = 4 * Math.sqrt(mean(shares.map((x) => (x - centre) ** 2)) / shares.length);
    return { low: centre - error, high: centre + error };
  }
  const overBudget = (drawn: number[][], bufferMs: number) =>
    share(drawn, (ms) => ms + bufferMs > settings.budgetMs);
  const late = (drawn: number[][], bufferMs: number) =>
    share(drawn, (ms, firstMs) => ms - firstMs > bufferMs);

  it('finds the deepest buffer at the worst phase', () => {
    const drawn = drawTalkspurts(settings, result.worstPhaseMs, 8000, random);
    expect(overBudget(drawn, result.maxBufferMs! - ROUNDING_MS).low).toBeLessThan(tolerance);
    expect(overBudget(drawn, result.maxBufferMs! + ROUNDING_MS).high).toBeGreaterThan(tolerance);
  });

  it('holds both ends at every phase, and neither with room to spare', () => {
    const runs = phases.map((phaseMs) => drawTalkspurts(settings, phaseMs, 800, random));
    for (const drawn of runs) {
      expect(overBudget(drawn, result.maxBufferMs! - ROUNDING_MS).low).toBeLessThan(tolerance);
      expect(overBudget(drawn, result.bestBufferMs! + 0.5).high).toBeGreaterThan(tolerance);
      expect(late(drawn, result.minBufferMs! + ROUNDING_MS).low).toBeLessThan(tolerance);
    }
    const justUnder = runs.map((drawn) => late(drawn, result.minBufferMs! - ROUNDING_MS).high);
    expect(Math.max(...justUnder)).toBeGreaterThan(tolerance);
  });
});
