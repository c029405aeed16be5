import type { Cause, Finding } from '../types.ts';

export interface Alert {
  /** Follows from the fault and the time, so judging the same traffic again gives the same one. */
  id: string;
  state: 'open' | 'resolved';
  /** It can rise, as `trigger` can from `baseline` to `threshold`, but neither falls back. */
  severity: 'warning' | 'critical';
  trigger: 'threshold' | 'baseline';
  cause: Cause;
  title: string;
  /** The worst cell when it opened. */
  cell: string;
  cells: string[];
  finding: Finding;
  openedUs: number;
  lastSeenUs: number;
  resolvedUs: number | null;
  resolution: 'recovered' | 'merged' | 'no-traffic' | null;
}

export interface OpenAlert {
  alert: Alert;
  key: string;
  /** The kinds of symptom, and the places, that it stands for. */
  marks: string[];
  /** When there were last enough calls to judge it. */
  judgedUs: number;
  /** Since when those calls have been sound. */
  soundSinceUs: number | null;
}

/** A cell's usual level of one symptom, and the minutes that it was learnt from. */
export type Baseline = [level: number, minutes: number];

/** All that one judgement hands to the next. It is plain JSON. */
export interface AlertState {
  evaluatedUs: number;
  open: OpenAlert[];
  /** The keys of the faults that the last judgement saw, and the next may confirm. */
  pending: string[];
  baselines: Record<string, Baseline>;
}

export const NO_ALERTS: AlertState = { evaluatedUs: 0, open: [], pending: [], baselines: {} };

/** 64-bit FNV-1a in hex, which is also the shape of an Alertmanager fingerprint. */
export function fingerprintOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const character of text) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(character.codePointAt(0) ?? 0)) * 0x100000001b3n);
  }
  return hash.toString(16).padStart(16, '0');
}
