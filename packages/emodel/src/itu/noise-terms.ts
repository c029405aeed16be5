// The noise terms of G.107 that G.107.2 shares.
import type { G107Inputs } from './inputs.ts';

/** Nos, the circuit noise equivalent to the sender's room noise. */
export function sendRoomNoise({ Ps, SLR, RLR, Ds }: G107Inputs): number {
  return Ps - SLR - Ds - 100 + 0.004 * (Ps - (SLR + RLR) - Ds - 14) ** 2;
}

/** Pre, the listener's room noise as raised by the sidetone path. */
export function effectiveRoomNoise(Pr: number, LSTR: number): number {
  return Pr + 10 * Math.log10(1 + 10 ** ((10 - LSTR) / 10));
}

export function powerSumDb(...levelsDb: number[]): number {
  return 10 * Math.log10(levelsDb.reduce((sum, levelDb) => sum + 10 ** (levelDb / 10), 0));
}
