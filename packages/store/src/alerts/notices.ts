// The webhook's outbox: a notice when an alert opens, gets graver, or resolves.
import type { Alert } from '@cellmos/diagnosis';
import type { Database } from '../database.ts';

const NOTICES_PER_READ = 100;

function write(database: Database, alerts: Alert[], done: 0 | 1): Promise<void> {
  const rows = alerts.map((alert) => ({
    id: alert.id,
    isOpen: alert.state === 'open',
    atUs: alert.resolvedUs ?? alert.lastSeenUs,
    body: done ? '' : JSON.stringify(alert),
    done,
  }));
  return database.insert(
    'alert_notices',
    rows.map((row) => JSON.stringify(row)),
  );
}

export const queueNotices = (database: Database, alerts: Alert[]): Promise<void> =>
  write(database, alerts, 0);

export const finishNotice = (database: Database, alert: Alert): Promise<void> =>
  write(database, [alert], 1);

/** The oldest that are still to be sent. */
export async function waitingNotices(database: Database): Promise<Alert[]> {
  const rows = await database.select<{ body: string }>(
    `SELECT body FROM alert_notices FINAL WHERE done = 0
     ORDER BY atUs, isOpen DESC, id LIMIT ${NOTICES_PER_READ}`,
  );
  return rows.map((row) => JSON.parse(row.body) as Alert);
}
