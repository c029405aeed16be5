// One step in the life of every alert. It reads no clock: the same traffic gives the same alerts.
import { groupBy } from '../arithmetic.ts';
import { type Assessment, shareOf } from '../assess.ts';
import { sortCalls } from '../calls.ts';
import { explain } from '../explain.ts';
import { examine, marks } from '../faults.ts';
import type { CallSample } from '../sample.ts';
import type { Cause, DiagnosisOptions } from '../types.ts';
import { type Alert, type AlertState, fingerprintOf, type OpenAlert } from './alert.ts';
import { learn } from './baseline.ts';
import { type Candidate, candidatesOf } from './candidates.ts';

const MINUTE_US = 60e6;
/** Alerts are judged this often, each time on the calls of the last `ALERT_LOOKBACK_US`. */
export const ALERT_STEP_US = MINUTE_US;
export const ALERT_LOOKBACK_US = 5 * MINUTE_US;
const RECOVERY_US = 5 * MINUTE_US;
const NO_TRAFFIC_US = 60 * MINUTE_US;
const MIN_CALLS_TO_CLEAR = 2;
const SOUND_SHARE = 0.15;

export interface JudgeOptions extends DiagnosisOptions {
  /** The traffic has stopped, so no later judgement can confirm a fault. */
  isLast?: boolean;
}

export interface Judgement {
  state: AlertState;
  opened: Alert[];
  /** Open alerts that have become graver. */
  escalated: Alert[];
  resolved: Alert[];
}

const widthOf = (cause: Cause): number => ['backhaul', 'core'].indexOf(cause) + 1;

function describe({ fault }: Candidate): Pick<Alert, 'title' | 'finding'> {
  const finding = explain(fault);
  const { summary } = finding;
  const namesItsPlace = finding.group !== null || finding.neighbour !== null;
  return { finding, title: namesItsPlace ? summary : `${summary} in cell ${fault.cells[0]}` };
}

function open(candidate: Candidate, nowUs: number): OpenAlert {
  const { fault, severity, trigger, marks } = candidate;
  const { key, cause, cells } = fault;
  const alert: Alert = {
    id: fingerprintOf(`${key} ${nowUs}`),
    state: 'open',
    severity,
    trigger,
    cause,
    cell: cells[0] ?? '',
    cells,
    ...describe(candidate),
    openedUs: nowUs,
    lastSeenUs: nowUs,
    resolvedUs: null,
    resolution: null,
  };
  return { alert, key, marks, judgedUs: nowUs, soundSinceUs: null };
}

const gravityOf = ({ severity, trigger }: Alert | Candidate): number =>
  Number(severity === 'critical') + Number(trigger === 'threshold');

function seenAgain(held: OpenAlert, candidate: Candidate, nowUs: number): OpenAlert {
  const cells = [...new Set([...candidate.fault.cells, ...held.alert.cells])];
  const isGraver = candidate.isStrong && gravityOf(candidate) > gravityOf(held.alert);
  const { severity, trigger } = isGraver ? candidate : held.alert;
  return {
    key: held.key,
    alert: { ...held.alert, ...describe(candidate), severity, trigger, cells, lastSeenUs: nowUs },
    marks: [...new Set([...held.marks, ...candidate.marks])],
    judgedUs: nowUs,
    soundSinceUs: null,
  };
}

/** Too few calls prove no recovery, and nor does a share of bad ones that is merely lower. */
function notSeen(held: OpenAlert, byMark: Map<string, Assessment[]>, nowUs: number): OpenAlert {
  const { cause, finding } = held.alert;
  const isShared = widthOf(cause) > 0;
  const judged = held.marks
    .flatMap((mark) => byMark.get(mark) ?? [])
    .filter((one) => finding.direction === null || one.symptom.direction === finding.direction)
    .filter((one) => one.readings.length >= MIN_CALLS_TO_CLEAR);
  if (judged.length === 0) return held;
  const unsound = judged.filter((one) => one.affected > 1 && shareOf(one) > SOUND_SHARE);
  const isSound = isShared ? unsound.length <= 0.4 * judged.length : unsound.length === 0;
  return { ...held, judgedUs: nowUs, soundSinceUs: isSound ? (held.soundSinceUs ?? nowUs) : null };
}

function endOf({ soundSinceUs, judgedUs }: OpenAlert, nowUs: number): Alert['resolution'] {
  if (soundSinceUs !== null && judgedUs - soundSinceUs >= RECOVERY_US) return 'recovered';
  return nowUs - judgedUs >= NO_TRAFFIC_US ? 'no-traffic' : null;
}

/** The widest open alert that stands for each mark. */
class Cover {
  private readonly widths = new Map<string, number>();

  add({ alert, marks }: OpenAlert): void {
    const width = widthOf(alert.cause);
    for (const mark of marks) this.widths.set(mark, Math.max(width, this.widths.get(mark) ?? 0));
  }

  /** Whether alerts of at least this width stand for most of these marks. */
  holds(marks: string[], width: number): boolean {
    const held = marks.filter((mark) => (this.widths.get(mark) ?? -1) >= width);
    return 2 * held.length > marks.length;
  }
}

/** `samples` are those of the `ALERT_LOOKBACK_US` before `nowUs`. `before` is not changed. */
export function judge(
  before: AlertState,
  samples: Iterable<CallSample>,
  nowUs: number,
  options: JudgeOptions = {},
): Judgement {
  const examination = examine(sortCalls(samples), options);
  const candidates = candidatesOf(examination, before.baselines);
  const byKey = groupBy(candidates, ({ fault }) => fault.key);
  const byMark = groupBy(examination.assessments, (one) => marks(one)[0] ?? '');

  const resolved: Alert[] = [];
  const lasts = (held: OpenAlert, resolution: Alert['resolution']): boolean => {
    if (resolution)
      resolved.push({ ...held.alert, state: 'resolved', resolvedUs: nowUs, resolution });
    return resolution === null;
  };
  const kept = before.open
    .map((held) => {
      const [candidate] = byKey.get(held.key) ?? [];
      return candidate ? seenAgain(held, candidate, nowUs) : notSeen(held, byMark, nowUs);
    })
    .filter((held) => lasts(held, endOf(held, nowUs)));

  const cover = new Cover();
  for (const held of kept) cover.add(held);
  const keys = new Set(kept.map((held) => held.key));
  const pending = new Set(before.pending);
  const opened: OpenAlert[] = [];
  for (const candidate of candidates) {
    const { key, cause } = candidate.fault;
    if (!candidate.isStrong || keys.has(key) || !(options.isLast || pending.has(key))) continue;
    if (cover.holds(candidate.marks, widthOf(cause))) continue;
    const held = open(candidate, nowUs);
    opened.push(held);
    cover.add(held);
    keys.add(key);
  }

  const stillOpen = kept.filter((held) =>
    lasts(held, cover.holds(held.marks, widthOf(held.alert.cause) + 1) ? 'merged' : null),
  );
  const gravities = new Map(before.open.map(({ alert }) => [alert.id, gravityOf(alert)]));
  const isAlerting = (one: Assessment): boolean => cover.holds(marks(one), 0);
  return {
    state: {
      evaluatedUs: nowUs,
      open: [...stillOpen, ...opened],
      pending: [...byKey.keys()],
      baselines: learn(before.baselines, examination.assessments, isAlerting),
    },
    opened: opened.map((held) => held.alert),
    escalated: stillOpen
      .map((held) => held.alert)
      .filter((alert) => gravityOf(alert) !== gravities.get(alert.id)),
    resolved,
  };
}
