// Catches a cell that is much worse than it usually is, though still within the fixed limits.
import { sumOf } from '../arithmetic.ts';
import { type Assessment, isFaulty } from '../assess.ts';
import { faultLogOdds } from '../confidence.ts';
import type { Limits } from '../types.ts';
import type { Baseline } from './alert.ts';

const MEMORY_MINUTES = 120;
const LEARNING_MINUTES = 15;
/** Enough for 100,000 cells. Later ones are held to the fixed limits alone. */
const MAX_BASELINES = 500_000;
/** These limits are tight, so a sound cell's calls pass them more often than the fixed ones. */
const CHANCE = 0.12;

const keyOf = ({ symptom, cells }: Assessment): string => `${cells[0]} ${symptom.name}`;

function limitsAbove(usual: number, { symptom, limits }: Assessment): Limits | undefined {
  const tighter = (name: keyof Limits, limit: number): Limits | undefined =>
    limit < limits[name] ? { ...limits, [name]: limit } : undefined;
  if (symptom.kind === 'loss') return tighter('lossPercent', 2 * usual + 0.5);
  if (symptom.kind === 'jitter') return tighter('jitterMs', 1.5 * usual + 5);
  return symptom.kind === 'delay' ? tighter('legRttMs', 1.25 * usual + 60) : undefined;
}

/** The same calls, held to the cell's own usual level. Undefined until that is known. */
export function againstBaseline(
  one: Assessment,
  baselines: Record<string, Baseline>,
): Assessment | undefined {
  const [usual = 0, minutes = 0] = baselines[keyOf(one)] ?? [];
  const limits = minutes >= LEARNING_MINUTES ? limitsAbove(usual, one) : undefined;
  if (!limits) return undefined;
  const readings = one.readings.flatMap(({ sample }) => one.symptom.read(sample, limits) ?? []);
  const affected = sumOf(readings, (reading) => Number(reading.affected));
  const logOdds = affected > 0 ? faultLogOdds(affected, readings.length, CHANCE) : -Infinity;
  return { ...one, limits, readings, affected, logOdds, chance: CHANCE, usual };
}

/** A running mean that forgets, of the minutes in which nothing was wrong. */
export function learn(
  baselines: Record<string, Baseline>,
  assessments: Assessment[],
  isAlerting: (one: Assessment) => boolean,
): Record<string, Baseline> {
  const next = { ...baselines };
  let room = MAX_BASELINES - Object.keys(next).length;
  for (const one of assessments) {
    if (one.symptom.kind === 'gap' || one.symptom.kind === 'silence') continue;
    if (isFaulty(one) || isAlerting(one)) continue;
    const key = keyOf(one);
    if (!next[key] && room-- <= 0) continue;
    const [usual = 0, before = 0] = next[key] ?? [];
    const minutes = Math.min(before + 1, MEMORY_MINUTES);
    next[key] = [Math.round(1e4 * (usual + (one.level - usual) / minutes)) / 1e4, minutes];
  }
  return next;
}
