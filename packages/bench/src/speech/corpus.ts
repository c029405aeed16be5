import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sharedPath } from '../paths.ts';

export type Band = 'narrow' | 'wide';
export type Half = 'tuning' | 'heldBack';

export const SAMPLE_RATE_HZ: Record<Band, number> = { narrow: 8000, wide: 16000 };

export interface Utterance {
  speaker: string;
  sex: 'F' | 'M';
  /** Each sex's speakers alternate between the halves, in the order of their numbers. */
  half: Half;
  /** A whole number of 20 ms frames. */
  durationMs: number;
  /** The same speech at 8 and 16 kHz, levelled to -26 dBov. */
  samples: Record<Band, Int16Array>;
}

const LEVEL_RMS = 32768 * 10 ** (-26 / 20);
const FRAME_SAMPLES = 320;

/** The utterances of the shared speech folder, or of one half, with the sexes alternating. */
export function loadUtterances(half?: Half): Utterance[] {
  const folder = sharedPath('speech');
  const rows = readFileSync(join(folder, 'index.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','))
    .sort((a, b) => Number(a[1]) - Number(b[1]));
  const seen = { F: 0, M: 0 };
  return rows
    .map(([file = '', speaker = '', sex]) => {
      if (sex !== 'F' && sex !== 'M') throw new Error(`${file} has the sex "${sex}", not F or M`);
      const rank = seen[sex]++;
      return { file, speaker, sex, rank, half: rank % 2 === 0 ? 'tuning' : 'heldBack' } as const;
    })
    .filter((row) => half === undefined || row.half === half)
    .sort((a, b) => a.rank - b.rank || a.sex.localeCompare(b.sex))
    .map(({ file, speaker, sex, half }) => {
      const wide = level(readWav(join(folder, file)));
      const durationMs = (wide.length / SAMPLE_RATE_HZ.wide) * 1000;
      const samples = { wide, narrow: halveRate(wide) };
      return { speaker, sex, half, durationMs: Math.round(durationMs), samples };
    });
}

function readWav(path: string): Int16Array {
  const bytes = readFileSync(path);
  let readable = false;
  for (let at = 12; at + 8 <= bytes.length; at += 8 + ((bytes.readUInt32LE(at + 4) + 1) & ~1)) {
    const name = bytes.toString('latin1', at, at + 4);
    if (name === 'fmt ') {
      const mono = bytes.readUInt16LE(at + 10) === 1;
      const wide = bytes.readUInt32LE(at + 12) === SAMPLE_RATE_HZ.wide;
      readable = mono && wide && bytes.readUInt16LE(at + 22) === 16;
    } else if (name === 'data' && readable) {
      const count = Math.min(bytes.readUInt32LE(at + 4), bytes.length - at - 8) >> 1;
      const length = count - (count % FRAME_SAMPLES);
      return Int16Array.from({ length }, (_, index) => bytes.readInt16LE(at + 8 + 2 * index));
    }
  }
  throw new Error(`${path} is not a mono, 16-bit, 16 kHz WAV file`);
}

function toSample(value: number): number {
  return Math.max(-32768, Math.min(32767, Math.round(value)));
}

function level(samples: Int16Array): Int16Array {
  const rms = Math.sqrt(samples.reduce((sum, value) => sum + value * value, 0) / samples.length);
  return samples.map((value) => toSample((value * LEVEL_RMS) / rms));
}

/** Decimates through a zero-phase, Hamming-windowed low-pass filter at 3.7 kHz. */
function halveRate(samples: Int16Array): Int16Array {
  const reach = 48;
  const cutoff = (2 * 3700) / SAMPLE_RATE_HZ.wide;
  const taps = Float64Array.from({ length: 2 * reach + 1 }, (_, index) => {
    const x = Math.PI * (index - reach);
    const sinc = x === 0 ? cutoff : Math.sin(cutoff * x) / x;
    return sinc * (0.54 + 0.46 * Math.cos(x / reach));
  });
  const padded = new Int16Array(samples.length + 2 * reach);
  padded.set(samples, reach);
  return new Int16Array(samples.length / 2).map((_, index) => {
    let sum = 0;
    for (let tap = 0; tap < taps.length; tap++) {
      sum += (taps[tap] ?? 0) * (padded[2 * index + tap] ?? 0);
    }
    return toSample(sum);
  });
}
