// Days of healthy traffic, from calls that the real pipeline scored in a much shorter run.
import type { CallSample } from '@cellmos/diagnosis';
import { Random } from '@cellmos/simulator';
import { MINUTE_US, type Traffic } from './traffic.ts';
import { LOOKBACK_MINUTES } from './watch.ts';

interface Part {
  minute: number;
  sample: CallSample;
}

/** Each call's samples, with minutes and times counted from its first minute. */
function callsOf({ minutes, startUs }: Traffic): Part[][] {
  const calls = new Map<string, { first: number; parts: Part[] }>();
  for (const [minute, { samples, late }] of minutes.entries()) {
    for (const sample of [...samples, ...Object.values(late).flat()]) {
      const call = calls.get(sample.call) ?? { first: minute, parts: [] };
      calls.set(sample.call, call);
      const zeroUs = startUs + call.first * MINUTE_US;
      const times = { firstUs: sample.firstUs - zeroUs, worstUs: sample.worstUs - zeroUs };
      call.parts.push({ minute: minute - call.first, sample: { ...sample, ...times } });
    }
  }
  return [...calls.values()].map((call) => call.parts);
}

/**
 * Draws whole calls with replacement, at the rate at which they began, each in the cells that it
 * was in. So cells and handsets differ as they did, but a cell's slow drift is averaged out.
 */
export function* resampled(
  traffic: Traffic,
  minutes: number,
  seed: number,
): Generator<CallSample[]> {
  const random = new Random(seed);
  const calls = callsOf(traffic);
  const perMinute = Math.round(calls.length / traffic.minutes.length);
  const byMinute = new Map<number, CallSample[]>();
  let serial = 0;
  for (let now = 0; now < minutes; now++) {
    for (let drawn = 0; drawn < perMinute; drawn++) {
      const call = String(serial++);
      for (const { minute, sample } of random.pick(calls)) {
        const samples = byMinute.get(now + minute) ?? [];
        byMinute.set(now + minute, samples);
        samples.push({ ...sample, call });
      }
    }
    byMinute.delete(now - LOOKBACK_MINUTES);
    const lookback: CallSample[] = [];
    for (let minute = now + 1 - LOOKBACK_MINUTES; minute <= now; minute++) {
      for (const sample of byMinute.get(minute) ?? []) lookback.push(sample);
    }
    yield lookback;
  }
}
