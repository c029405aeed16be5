// The faults that one judgement sees, and which of them deserve to wake someone.
import { type Assessment, isFaulty, shareOf } from '../assess.ts';
import { type Examination, faultsAmong, harmOf, marks, type NetworkFault } from '../faults.ts';
import type { Alert, Baseline } from './alert.ts';
import { againstBaseline } from './baseline.ts';

/** Every cell is judged 1,440 times a day, so an alert needs far longer odds than a report does. */
const OPENING_LOG_ODDS = Math.log(200);
const OPENING_CALLS = 3;
/** The share of calls that must be affected. Silence ruins a call, so fewer will do. */
const OPENING_SHARE = { threshold: 0.2, silence: 0.1, baseline: 0.5 };
const CRITICAL_COST = 20;

export interface Candidate {
  fault: NetworkFault;
  trigger: Alert['trigger'];
  severity: Alert['severity'];
  marks: string[];
  /** Strong enough to open an alert. A weaker one still keeps an alert open. */
  isStrong: boolean;
}

function isStrong(sign: Assessment): boolean {
  const { usual, symptom, affected, logOdds } = sign;
  const fixed = symptom.kind === 'silence' ? OPENING_SHARE.silence : OPENING_SHARE.threshold;
  const leastShare = usual === undefined ? fixed : OPENING_SHARE.baseline;
  return logOdds >= OPENING_LOG_ODDS && affected >= OPENING_CALLS && shareOf(sign) >= leastShare;
}

/** A fault that has just begun has not yet touched every call, so only those it has are counted. */
function harmToAffected(sign: Assessment): number {
  return harmOf({ ...sign, readings: sign.readings.filter((reading) => reading.affected) });
}

function candidateOf(fault: NetworkFault, trigger: Alert['trigger']): Candidate {
  const isCritical =
    trigger === 'threshold' &&
    (['core', 'backhaul', 'one-way-audio'].includes(fault.cause) ||
      harmToAffected(fault.signs[0]) >= CRITICAL_COST);
  return {
    fault,
    trigger,
    severity: isCritical ? 'critical' : 'warning',
    marks: [...new Set(fault.signs.flatMap(marks))],
    isStrong: fault.signs.some(isStrong),
  };
}

/** Those against a threshold come first, and within each kind the widest. */
export function candidatesOf(
  { faults, assessments, sitesOf }: Examination,
  baselines: Record<string, Baseline>,
): Candidate[] {
  const relative = assessments.flatMap((one) => againstBaseline(one, baselines) ?? []);
  const proven = (found: NetworkFault[], trigger: Alert['trigger']): Candidate[] =>
    found.filter((fault) => fault.signs.some(isFaulty)).map((fault) => candidateOf(fault, trigger));
  return [...proven(faults, 'threshold'), ...proven(faultsAmong(relative, sitesOf), 'baseline')];
}
