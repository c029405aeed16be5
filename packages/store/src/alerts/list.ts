// Alerts as people see them.
import type { Alert } from '@cellmos/diagnosis';
import type { Bindings, Database } from '../database.ts';
import type { Page } from '../queries/range.ts';

interface Acknowledgement {
  /** By the wall clock. */
  atUs: number;
  by: string | null;
}

export type StoredAlert = Alert & { acknowledged: Acknowledgement | null };

export interface AlertFilter extends Page {
  state: 'open' | 'resolved' | 'all';
  cell?: string;
}

export interface AlertList {
  evaluatedUs: number | null;
  open: number;
  total: number;
  alerts: StoredAlert[];
}

const IN_CELL = "({cell:String} = '' OR has(cells, {cell:String}))";
const IN_STATE = "({state:String} = 'all' OR isOpen = ({state:String} = 'open'))";

async function read(database: Database, rest: string, bindings: Bindings): Promise<StoredAlert[]> {
  const rows = await database.select<{ body: string }>(
    `SELECT body FROM alerts FINAL WHERE ${rest}`,
    bindings,
  );
  const alerts = rows.map((row) => JSON.parse(row.body) as Alert);
  if (alerts.length === 0) return [];
  const firsts = await database.select<Acknowledgement & { id: string }>(
    `SELECT id, atUs, who AS \`by\` FROM alert_acknowledgements WHERE id IN {ids:Array(String)}
     ORDER BY atUs LIMIT 1 BY id`,
    { ids: alerts.map((alert) => alert.id) },
  );
  const byId = new Map(firsts.map(({ id, ...first }) => [id, first]));
  return alerts.map((alert) => ({ ...alert, acknowledged: byId.get(alert.id) ?? null }));
}

/** The open ones, critical first; then the latest resolved. */
export async function listAlerts(database: Database, filter: AlertFilter): Promise<AlertList> {
  const { state, cell = '', limit, offset } = filter;
  const [counts] = await database.select<Omit<AlertList, 'alerts'>>(
    `SELECT (SELECT maxOrNull(evaluatedUs) FROM alert_state) AS evaluatedUs,
       countIf(isOpen) AS open, countIf(${IN_STATE}) AS total
     FROM alerts FINAL WHERE ${IN_CELL}`,
    { state, cell },
  );
  const alerts = await read(
    database,
    `${IN_CELL} AND ${IN_STATE}
     ORDER BY isOpen DESC, (isOpen AND isCritical) DESC, changedUs DESC, id
     LIMIT {limit:UInt32} OFFSET {offset:UInt32}`,
    { state, cell, limit, offset },
  );
  return { evaluatedUs: null, open: 0, total: 0, ...counts, alerts };
}

/** The first acknowledgement stands. Undefined when there is no such alert. */
export async function acknowledgeAlert(
  database: Database,
  id: string,
  { atUs, by }: Acknowledgement,
): Promise<StoredAlert | undefined> {
  const [alert] = await read(database, 'id = {id:String}', { id });
  if (!alert || alert.acknowledged) return alert;
  await database.insert('alert_acknowledgements', [JSON.stringify({ id, atUs, who: by })]);
  return { ...alert, acknowledged: { atUs, by } };
}
