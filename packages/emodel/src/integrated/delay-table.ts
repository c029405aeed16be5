import { g107 } from '../itu/g107.ts';
import { g1071 } from '../itu/g1071.ts';
import { g1072 } from '../itu/g1072.ts';
import { BAND_FACTOR, type Band } from '../scales.ts';
import { MOBILITY_TERMS, type Mobility } from './mobility.ts';

/** A longer delay scores as this one, by which Idd has reached 48 of its limit of 50. */
export const MAX_DELAY_MS = 2000;

/** The R of a perfect codec without loss, by whole millisecond; NaN until first asked for. */
type DelayTable = Float64Array;

function emptyTables(): Record<Mobility, DelayTable> {
  const empty = (): DelayTable => new Float64Array(MAX_DELAY_MS + 1).fill(NaN);
  return { fixed: empty(), stationary: empty(), moving: empty() };
}

// Nine tables of 16 kB.
const TABLES = { narrowband: emptyTables(), wideband: emptyTables(), fullband: emptyTables() };

/** R after delay, room noise and advantage, but before the codec and loss. */
export function losslessR(band: Band, mobility: Mobility, delayMs: number): number {
  const wholeMs = Math.round(Math.min(MAX_DELAY_MS, Math.max(0, delayMs)));
  const table = TABLES[band][mobility];
  const known = table[wholeMs] ?? NaN;
  if (!Number.isNaN(known)) return known;

  const r = computeR(band, mobility, wholeMs);
  table[wholeMs] = r;
  return r;
}

function computeR(band: Band, mobility: Mobility, delayMs: number): number {
  const { roomNoiseDb, advantage } = MOBILITY_TERMS[mobility];
  const delays = { T: delayMs, Ta: delayMs, Tr: 2 * delayMs };
  const room = { Ps: roomNoiseDb, Pr: roomNoiseDb };
  if (band === 'narrowband') return withoutEchoBonus(g107({ ...delays, ...room, A: advantage }));

  // Extension: the wider models have no A, and their noise is what G.107 loses, stretched.
  const quietR = band === 'wideband' ? withoutEchoBonus(g1071(delays)) : g1072({ Ta: delayMs }).R;
  return quietR - BAND_FACTOR[band] * (g107().R - g107(room).R) + advantage;
}

/** Idte is slightly negative at short delays, where more delay would otherwise raise R. */
function withoutEchoBonus({ R, Idte }: { R: number; Idte: number }): number {
  return R + Math.min(0, Idte);
}
