import { decodeCounters } from '@cellmos/messages/counters';
import { describe, expect, it } from 'vitest';
import { DEFAULT_SETTINGS, scoreCounters } from './index.ts';

const CLEAN = { packets: 250, lost: 0, codec: 'amr-wb', cell: '001-01-7', direction: 'uplink' };

function score(changes: object, id = 'first') {
  const [summary] = decodeCounters(
    Buffer.from(`\ufeff ${JSON.stringify({ ...CLEAN, ...changes })}`),
  )!;
  const scored = scoreCounters(summary!, { timeMs: 1e12, id }, DEFAULT_SETTINGS);
  return { ...scored.window, assumptions: scored.assumptions };
}

describe('a summary of counters', () => {
  it('charges loss, jitter and delay each to its own cost', () => {
    expect(score({}).score).toMatchObject({ lossCost: 0, discardCost: 0 });
    expect(score({ packets: 225, lost: 25 }).score!.lossCost).toBeGreaterThan(20);
    expect(score({ rttMs: 800 }).score!.delayCost).toBeGreaterThan(score({}).score!.delayCost + 10);
    // A 60 ms buffer is three means deep, and e⁻³ of 250 is 12.
    expect(score({ jitterMs: 20 }).discarded).toBe(12);
    expect(score({ jitterMs: 20, discarded: 0 }).score!.discardCost).toBe(0);
  });

  it('leaves unmeasured what it was not told', () => {
    expect(score({})).toMatchObject({
      delayBasis: 'assumed',
      jitterMeanMs: null,
      links: [{ discarded: null, jitterMs: null }],
      assumptions: expect.arrayContaining(['round-trip', 'no-discards']),
    });
    expect(score({ rttMs: 80 }).assumptions).not.toContain('round-trip');
    expect(score({ codec: 'unheard-of' }).score).toBeNull();
    expect(score({ packets: 0 }).score).toBeNull();
  });

  it('is a repeat only if it has a start', () => {
    const start = '2020-01-01T00:00:00Z';
    expect(score({ start }, 'again').streamId).toBe(score({ start }).streamId);
    expect(score({}, 'again').streamId).not.toBe(score({}).streamId);
  });

  it.each([
    [{ jitter: 3 }, /jitter/],
    [{ lost: 1e99 }, /^lost: /],
    [{ start: '2020-01-01 00:00' }, /^start: /],
    [{ version: 2 }, /version 1/],
  ])('refuses %j', (changes, reason) => expect(() => score(changes)).toThrow(reason));
});
