// The kernel's arithmetic against plain restatements of the RFCs, on generated streams.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyze } from './analyze.ts';
import { dialog, send, SID, streamOf, UP, voice, type Voice } from './scene.ts';

const RUNS = { seed: 3550, numRuns: 60 };
const nearWrap = (bits: number, span: number) =>
  fc.oneof(
    fc.integer({ min: 2 ** bits - span, max: 2 ** bits - 1 }),
    fc.integer({ min: 0, max: 2 ** bits - 1 }),
  );

const fates = fc.array(
  fc.record({
    copies: fc.constantFrom(0, 1, 1, 1, 1, 1, 1, 1, 2, 3),
    delayUs: fc.integer({ min: 0, max: 90_000 }),
  }),
  { minLength: 100, maxLength: 900, size: 'max' },
);
const arrivals = fc
  .tuple(nearWrap(16, 300), nearWrap(32, 90_000), fates)
  .map(([sequence, timestamp, list]) =>
    voice(list.length, { sequence, timestamp })
      .flatMap((packet, n) =>
        Array.from({ length: list[n]!.copies }, (_, copy) => ({
          ...packet,
          ms: packet.ms + list[n]!.delayUs / 1000 + copy,
        })),
      )
      .sort((a, b) => a.ms - b.ms),
  );

function firstCopies(packets: Voice[]) {
  const seen = new Set<number>();
  return packets.filter(({ sequence }) => !seen.has(sequence) && seen.add(sequence));
}

async function measure(packets: Voice[], bufferMs = 60) {
  return streamOf(await analyze([...dialog(), ...send(UP, packets)], { bufferMs }));
}

describe('sequence arithmetic', () => {
  it('counts packets, loss, duplicates and reordering exactly, over wraps and windows', async () => {
    const property = fc.asyncProperty(arrivals, async (packets) => {
      const numbers = firstCopies(packets).map(({ sequence }) => sequence);
      expect(await measure(packets)).toMatchObject({
        packets: numbers.length,
        duplicates: packets.length - numbers.length,
        lost: Math.max(...numbers) - Math.min(...numbers) + 1 - numbers.length,
        reordered: numbers.filter((number, at) => number < Math.max(...numbers.slice(0, at)))
          .length,
      });
    });
    await fc.assert(property, RUNS);
  });
});

describe('jitter arithmetic', () => {
  it('is that of RFC 3550, over wraps and windows', async () => {
    const property = fc.asyncProperty(arrivals, async (packets) => {
      const transits = firstCopies(packets).map(({ ms, timestamp }) => ms - timestamp / 16);
      let J = 0;
      const values = transits
        .slice(1)
        .map((transit, at) => (J += (Math.abs(transit - transits[at]!) - J) / 16));
      const stream = await measure(packets);
      expect(stream.jitterMeanMs).toBeCloseTo(values.reduce((a, b) => a + b) / values.length, 1);
      expect(stream.jitterMaxMs).toBeCloseTo(Math.max(...values), 1);
    });
    await fc.assert(property, RUNS);
  });

  it('discards nothing that the buffer is deep enough for', async () => {
    const property = fc.asyncProperty(arrivals, async (packets) => {
      expect((await measure(packets, 91)).discarded).toBe(0);
    });
    await fc.assert(property, { ...RUNS, numRuns: 20 });
  });
});

describe('the emulated buffer', () => {
  it('discards just the packets that come later than its depth', async () => {
    const delays: Record<number, number> = { 50: 59, 100: 61, 150: 300 };
    const stream = await measure(
      voice(240).map((packet, n) => ({ ...packet, ms: packet.ms + (delays[n] ?? 0) })),
    );
    expect(stream).toMatchObject({ lost: 0, discarded: 2 });
    expect(stream.breakdown!.discards).toBeGreaterThan(5);
  });

  it("follows a sender's clock that drifts by half a second in ten minutes", async () => {
    const stream = await measure(
      voice(30_000).map((packet, n) => ({ ...packet, ms: packet.ms + n / 60 })),
    );
    expect(stream.discarded).toBe(0);
  });

  it('starts afresh after a lasting step in delay', async () => {
    const stream = await measure(
      voice(1000).map((packet, n) => ({ ...packet, ms: packet.ms + (n < 100 ? 0 : 200) })),
    );
    expect(stream.discarded).toBe(10);
  });
});

describe('the pattern of loss', () => {
  const without = (lost: number[]) => measure(voice(200).filter((_, n) => !lost.includes(n)));

  it('tells bursts from gaps as RFC 3611 does', async () => {
    // 20 stands alone. 60 to 69 is one burst of ten packets, with four lost.
    expect(await without([20, 60, 61, 65, 69])).toMatchObject({
      bursts: 1,
      burstDensityPercent: 40,
      burstMeanMs: 200,
      gapDensityPercent: 0.53,
      longestGapMs: 40,
    });
  });

  it('scores a run of losses below the same number spread out', async () => {
    const [run, spread] = await Promise.all([
      without([50, 51, 52, 53]),
      without([30, 60, 90, 120]),
    ]);
    expect(run.burstRatio).toBeCloseTo(4 * 0.98);
    expect(spread.burstRatio).toBeCloseTo(0.98);
    expect(run.mosNetwork).toBeLessThan(spread.mosNetwork!);
  });

  it('counts a lost SID as a packet, but not as speech or as a gap', async () => {
    const silence = voice(
      20,
      { ms: 3000, sequence: 200, timestamp: 37_000, payload: SID },
      2560,
    ).map((packet, n) => ({
      ...packet,
      ms: 3000 + 160 * n,
    }));
    const stream = await measure([...voice(100), ...silence.filter((_, n) => n !== 7)]);
    expect(stream).toMatchObject({
      lost: 1,
      speechMs: 2000,
      longestGapMs: 0,
      breakdown: { loss: 0 },
    });
  });
});
