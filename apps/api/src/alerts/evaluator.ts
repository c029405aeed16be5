// Judges each minute of stored traffic once, in order.
import {
  ALERT_LOOKBACK_US,
  ALERT_STEP_US,
  type AlertState,
  judge,
  type Limits,
} from '@cellmos/diagnosis';
import {
  type Database,
  inventorySites,
  loadAlertState,
  type MediaMinute,
  mediaMinutes,
  readSamples,
  saveJudgement,
} from '@cellmos/store';

/** A minute's last windows reach the store about this much packet time after it ends. */
const LAG_US = 15e6;
/** Traffic has stopped when none has come for this long, by the wall clock. */
const STOPPED_MS = 15_000;
/** Media from further ahead than this is a probe's wrong clock, and must not hold up the rest. */
const FUTURE_US = 600e6;

/** Looking for new minutes reads the newest windows, so it gets only this share of the time. */
const LOOKING_SHARE = 0.02;
const MAX_REST_MS = 5000;

export interface EvaluatorOptions {
  database: Database;
  limits?: Limits;
  notify: boolean;
  /** Whether this process may still write. */
  mayAct(): Promise<boolean>;
  /** Whether it is known that nothing is being read. */
  isIdle(): boolean;
}

export class Evaluator {
  private state: AlertState | undefined;
  private latest = { us: 0, sinceMs: 0 };
  private nextLookMs = 0;

  constructor(private readonly options: EvaluatorOptions) {}

  /** Judges all that is due. */
  async catchUp(): Promise<void> {
    if (performance.now() < this.nextLookMs) return;
    const { database, limits, notify, mayAct } = this.options;
    // Whatever cuts this short, the state is read afresh, since another process may carry on.
    const known = this.state;
    this.state = undefined;
    if (!(await mayAct())) return;
    let state = known ?? (await loadAlertState(database));

    const startMs = performance.now();
    const minutes = await this.minutesAfter(state.evaluatedUs);
    this.nextLookMs =
      startMs + Math.min((performance.now() - startMs) / LOOKING_SHARE, MAX_REST_MS);
    const latestUs = Math.max(0, ...minutes.map((minute) => minute.lastUs));
    const hasStopped = this.hasStoppedAt(latestUs);
    const dueUs = minutes
      .map((minute) => minute.minuteUs + ALERT_STEP_US)
      .filter((endUs) => endUs < latestUs - (hasStopped ? 0 : LAG_US));
    if (hasStopped && latestUs > state.evaluatedUs) dueUs.push(latestUs);

    const sites = dueUs.length > 0 ? await inventorySites(database) : undefined;
    for (const toUs of dueUs) {
      const samples = await readSamples(database, { fromUs: toUs - ALERT_LOOKBACK_US, toUs });
      const judgement = judge(state, samples, toUs, { limits, sites, isLast: toUs === latestUs });
      if (!(await mayAct())) return;
      await saveJudgement(database, judgement, { notify });
      state = judgement.state;
    }
    this.state = state;
  }

  private async minutesAfter(evaluatedUs: number): Promise<MediaMinute[]> {
    const { database } = this.options;
    const horizonUs = Date.now() * 1000 + FUTURE_US;
    const minutes = await mediaMinutes(database, evaluatedUs, horizonUs);
    const hasPast = minutes.length > 0 || (evaluatedUs > 0 && evaluatedUs < horizonUs);
    return hasPast ? minutes : mediaMinutes(database, evaluatedUs, Number.MAX_SAFE_INTEGER);
  }

  private hasStoppedAt(latestUs: number): boolean {
    if (latestUs === this.latest.us) {
      return this.options.isIdle() || performance.now() - this.latest.sinceMs >= STOPPED_MS;
    }
    this.latest = { us: latestUs, sinceMs: performance.now() };
    return false;
  }
}
