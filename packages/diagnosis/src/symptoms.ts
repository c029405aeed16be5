// What can be wrong with one call in one cell.
import type { Direction } from '@cellmos/scoring';
import type { CallSample } from './sample.ts';
import type { Cause, Limits } from './types.ts';

export interface Reading {
  /** In the symptom's unit. */
  value: number;
  affected: boolean;
  sample: CallSample;
}

export interface Symptom {
  name: string;
  kind: 'loss' | 'jitter' | 'delay' | 'silence' | 'gap';
  cause: Cause;
  direction: Direction | null;
  /** Undefined when the call says nothing about it. */
  read(sample: CallSample, limits: Limits): Reading | undefined;
}

const MIN_PACKETS = 50;
/** Fewer than this is one burst, in however short a call. */
const MIN_BAD_PACKETS = 4;
const MIN_SILENT_MS = 3000;

function reaches(bad: number, expected: number, limitPercent: number): boolean {
  return bad >= MIN_BAD_PACKETS && 100 * bad >= limitPercent * expected;
}

const loss = (direction: Direction): Symptom => ({
  name: `${direction}-loss`,
  kind: 'loss',
  cause: `${direction}-loss`,
  direction,
  read(sample, limits) {
    const { lost, expected } = sample;
    if (sample.direction !== direction || expected < MIN_PACKETS) return undefined;
    const affected = reaches(lost, expected, limits.lossPercent);
    return { value: (100 * Math.max(lost, 0)) / expected, affected, sample };
  },
});

const jitter = (direction: Direction): Symptom => ({
  name: `${direction}-jitter`,
  kind: 'jitter',
  cause: 'jitter',
  direction,
  read(sample, limits) {
    const { discarded, expected, jitterWindows } = sample;
    if (sample.direction !== direction || expected < MIN_PACKETS) return undefined;
    if (jitterWindows === 0) return undefined;
    const value = sample.jitterSumMs / jitterWindows;
    const affected = value >= limits.jitterMs || reaches(discarded, expected, limits.lossPercent);
    return { value, affected, sample };
  },
});

const silence = (direction: Direction): Symptom => ({
  name: `${direction}-silence`,
  kind: 'silence',
  cause: 'one-way-audio',
  direction,
  read(sample) {
    const affected = sample.silentMs >= MIN_SILENT_MS;
    if (sample.direction !== direction) return undefined;
    if (!affected && sample.expected < MIN_PACKETS) return undefined;
    return { value: affected ? 100 : 0, affected, sample };
  },
});

/** Either direction may hold the round trip, so a call can give two readings. */
const DELAY: Symptom = {
  name: 'delay',
  kind: 'delay',
  cause: 'delay',
  direction: null,
  read(sample, limits) {
    if (sample.rttWindows === 0) return undefined;
    const value = sample.rttSumMs / sample.rttWindows;
    return { value, affected: value >= limits.legRttMs, sample };
  },
};

/** Of the samples that hold a cell change. */
export const GAP: Symptom = {
  name: 'handover-gap',
  kind: 'gap',
  cause: 'handover',
  direction: null,
  read(sample, limits) {
    if (sample.worstExpected === 0) return undefined;
    const missingMs = (sample.worstLost + sample.worstDiscarded) * sample.packetMs;
    const value = Math.max(missingMs, sample.longestGapMs);
    return { value, affected: value >= limits.handoverGapMs, sample };
  },
};

export const CELL_SYMPTOMS: readonly Symptom[] = [
  loss('uplink'),
  loss('downlink'),
  jitter('uplink'),
  jitter('downlink'),
  silence('uplink'),
  silence('downlink'),
  DELAY,
];

/** One reading for each call: its worst. */
export function readingsOf(symptom: Symptom, samples: CallSample[], limits: Limits): Reading[] {
  let readings: Reading[] = [];
  for (const sample of samples) {
    const reading = symptom.read(sample, limits);
    if (!reading) continue;
    // `sortCalls` keeps the samples of a call together.
    const last = readings.at(-1);
    // A first push would reserve room for 17, in each of a network's lists.
    if (!last) readings = [reading];
    else if (last.sample.call !== sample.call) readings.push(reading);
    else if (reading.value > last.value) readings[readings.length - 1] = reading;
  }
  return readings;
}
