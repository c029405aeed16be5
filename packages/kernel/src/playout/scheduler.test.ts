import { Random } from '@cellmos/simulator';
import { describe, expect, it } from 'vitest';
import { findSimilar, POLICIES, Scheduler, type Policy } from './index.ts';

/** The line that each 20 ms packet meets. Every fiftieth begins a talkspurt, after a pause. */
function lines(policy: Policy, transitsMs: number[], bufferMs = 60) {
  const scheduler = new Scheduler(
    { policy, bufferMs, packetMs: 20 },
    transitsMs[0]!,
    transitsMs[0]!,
  );
  const met = transitsMs.map((transitMs, n) =>
    scheduler.admit(20 * n + 500 * Math.floor(n / 50) + transitMs, transitMs, n % 50 === 0),
  );
  scheduler.close();
  return met;
}

function uniform(packets: number, spreadMs: number, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: packets }, () => random.between(0, spreadMs));
}

describe.each(POLICIES.filter((policy) => policy !== 'fixed'))('%s', (policy) => {
  it('deepens for jitter, and comes back when it has passed', () => {
    const met = lines(policy, [...uniform(3000, 2), ...uniform(3000, 100), ...uniform(6000, 2)]);
    expect(met[2990]).toBeLessThan(45);
    expect(met[5990]).toBeGreaterThan(85);
    expect(met.at(-1)).toBeLessThan(45);
  });

  it('keeps nothing of the stream before', () => {
    const first = lines(policy, uniform(300, 30));
    lines(policy, uniform(333, 400, 2));
    expect(lines(policy, uniform(300, 30))).toEqual(first);
  });

  it('catches up with a lasting step in delay', () => {
    const transitsMs = [...uniform(510, 2), ...uniform(500, 2).map((ms) => ms + 300)];
    const late = lines(policy, transitsMs).filter((lineMs, n) => transitsMs[n]! > lineMs);
    expect(late.length).toBeGreaterThan(0);
    expect(late.length).toBeLessThan(60);
  });
});

describe("Ramjee's estimators", () => {
  const transitsMs = uniform(1001, 19).map((ms, n) => (n === 0 ? 0 : ms));
  const a = 0.998002;

  it.each([
    ['ramjee-1', a, a, a],
    ['ramjee-2', 0.75, a, a],
    ['ramjee-4', 0.875, 0.875, 0.875],
  ] as const)('%s plays a talkspurt at d + 4v', (policy, rising, falling, slow) => {
    let [d, v] = [0, 15];
    for (const n of transitsMs) {
      const weight = n > d ? rising : falling;
      d = weight * d + (1 - weight) * n;
      v = slow * v + (1 - slow) * Math.abs(d - n);
    }
    const met = lines(policy, transitsMs);
    expect(met[1000]).toBeCloseTo(d + 4 * v, 9);
    expect(new Set(met.slice(950, 1000)).size).toBe(1);
  });
});

it("erlang sits where an exponential delay's density meets the cost of lateness", () => {
  const random = new Random(1);
  const met = lines(
    'erlang',
    Array.from({ length: 20_000 }, () => random.exponential(10)),
  ).slice(2000);
  const meanMs = met.reduce((sum, ms) => sum + ms) / met.length;
  expect(Math.abs(meanMs - 10 * Math.log(3700 / 10))).toBeLessThan(3);
});

it('quantile ignores rare peaks, and covers common ones with whole buckets', () => {
  const peaks = (every: number) =>
    Array.from({ length: 4000 }, (_, n) => (n % every === 49 ? 65 : 0));
  expect(lines('quantile', peaks(2000)).at(-1)).toBeCloseTo(20, 0);
  expect(lines('quantile', peaks(100)).at(-1)).toBeCloseTo(80, 0);
});

it('receiver expands at once when it starves, and compresses only a full buffer', () => {
  const scheduler = new Scheduler({ policy: 'receiver', bufferMs: 0, packetMs: 20 }, 0, 0);
  uniform(500, 20).forEach((transitMs, n) => scheduler.observe(20 * n + transitMs, transitMs));
  expect(scheduler.changeMs(10_000, 35, 40)).toBe(0);
  expect(scheduler.changeMs(10_100, 35, 20)).toBeGreaterThanOrEqual(20);
  expect(scheduler.changeMs(10_000, 90, 100)).toBeLessThan(-40);
  expect(scheduler.changeMs(10_000, 90, 5)).toBe(0);
  scheduler.close();
  expect(() => scheduler.observe(0, 0)).toThrow('closed');
});

describe('the similarity search', () => {
  it.each([1, 3, 4, 37, 160])(
    'finds a noisy copy of %i samples, with SIMD or without',
    (length) => {
      const random = new Random(length);
      const signal = Float32Array.from({ length: 400 }, () => random.between(-1, 1));
      for (const offset of [0, 123, 400 - length]) {
        const segment = signal.slice(offset, offset + length).map((x) => x + 1e-6 * random.next());
        expect([findSimilar(signal, segment), findSimilar(signal, segment, 'scalar')]).toEqual([
          offset,
          offset,
        ]);
      }
    },
  );

  it('refuses what does not fit', () => {
    expect(() => findSimilar(new Float32Array(3000), new Float32Array(4))).toThrow('2048');
  });
});
