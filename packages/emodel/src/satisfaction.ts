import { BAND_FACTOR, type Band } from './scales.ts';

export interface SatisfactionClass {
  readonly name: 'best' | 'high' | 'medium' | 'low' | 'poor' | 'not recommended';
  readonly users: string;
  /** The lowest R of the class, on the narrowband scale. */
  readonly fromR: number;
}

/** The classes of G.109, best first. */
export const SATISFACTION_CLASSES: readonly SatisfactionClass[] = [
  { name: 'best', users: 'very satisfied', fromR: 90 },
  { name: 'high', users: 'satisfied', fromR: 80 },
  { name: 'medium', users: 'some dissatisfied', fromR: 70 },
  { name: 'low', users: 'many dissatisfied', fromR: 60 },
  { name: 'poor', users: 'nearly all dissatisfied', fromR: 50 },
  { name: 'not recommended', users: 'below every class', fromR: -Infinity },
];

/**
 * G.109 defines its classes for narrowband only. As an extension, a wider band's limits are
 * stretched with its scale, so that a class always begins at the same MOS.
 */
export function satisfactionClass(r: number, band: Band): SatisfactionClass {
  const found = SATISFACTION_CLASSES.find(({ fromR }) => r >= fromR * BAND_FACTOR[band]);
  if (!found) throw new RangeError(`R must be a number, not ${r}`);
  return found;
}

/** G.107 Annex B: the percentage of users who would rate a narrowband call good or better. */
export function goodOrBetterPercent(R: number): number {
  return 100 * normalCdf((R - 60) / 16);
}

/** G.107 Annex B: the percentage of users who would rate a narrowband call poor or worse. */
export function poorOrWorsePercent(R: number): number {
  return 100 * normalCdf((45 - R) / 16);
}

/** 1/2 + φ(x)·(x + x³/3 + x⁵/15 + …), which 100 terms sum to double precision within ±7. */
function normalCdf(x: number): number {
  if (Math.abs(x) > 7) return x > 0 ? 1 : 0;
  let sum = 0;
  let term = x;
  for (let n = 1; n <= 100; n++) {
    sum += term;
    term *= (x * x) / (2 * n + 1);
  }
  return 0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}
