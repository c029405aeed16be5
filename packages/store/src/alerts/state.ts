// What the alert loop reads and writes.
import { type Alert, type AlertState, type Judgement, NO_ALERTS } from '@cellmos/diagnosis';
import type { Database } from '../database.ts';
import { MINUTE_US } from '../periods.ts';
import { queueNotices } from './notices.ts';

/** After a long stop, only this many of the latest minutes with media are judged. */
const MAX_BACKLOG_MINUTES = 720;

export interface MediaMinute {
  minuteUs: number;
  /** The end of its last window. */
  lastUs: number;
}

/** The minutes that have media, from the one that holds `fromUs` to `toUs`, in order. */
export async function mediaMinutes(
  database: Database,
  fromUs: number,
  toUs: number,
): Promise<MediaMinute[]> {
  const latest = await database.select<MediaMinute>(
    `SELECT minuteUs, max(endUs) AS lastUs FROM windows
     WHERE minuteUs > {fromUs:Int64} - ${MINUTE_US} AND minuteUs < {toUs:Int64}
     GROUP BY minuteUs ORDER BY minuteUs DESC LIMIT ${MAX_BACKLOG_MINUTES}`,
    { fromUs, toUs },
  );
  return latest.reverse();
}

export async function loadAlertState(database: Database): Promise<AlertState> {
  const [row] = await database.select<{ body: string }>(
    'SELECT body FROM alert_state FINAL ORDER BY evaluatedUs DESC LIMIT 1',
  );
  return row ? (JSON.parse(row.body) as AlertState) : NO_ALERTS;
}

/** The state goes last. After a crash the minute is judged again, which replaces the same rows. */
export async function saveJudgement(
  database: Database,
  { state, opened, escalated, resolved }: Judgement,
  { notify }: { notify: boolean },
): Promise<void> {
  const { evaluatedUs } = state;
  const rowOf = (alert: Alert): string =>
    JSON.stringify({
      id: alert.id,
      isOpen: alert.state === 'open',
      isCritical: alert.severity === 'critical',
      cells: alert.cells,
      changedUs: alert.resolvedUs ?? alert.openedUs,
      body: JSON.stringify(alert),
      evaluatedUs,
    });
  await database.insert(
    'alerts',
    [...state.open.map((held) => held.alert), ...resolved].map(rowOf),
  );
  if (notify) await queueNotices(database, [...opened, ...escalated, ...resolved]);
  await database.insert('alert_state', [
    JSON.stringify({ evaluatedUs, body: JSON.stringify(state) }),
  ]);
}
