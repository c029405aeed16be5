import type { Database } from '../database.ts';
import { floorTo, HOUR_US } from '../periods.ts';
import { lossPercent, ratio } from './quality.ts';
import { dataExtent, HOURS_IN_RANGE, type Span } from './range.ts';

const MAX_VIEWS = 4000;

export interface ProbeView {
  streamId: string;
  probeId: string;
  expected: number;
  lost: number;
  captureLost: number;
  lossPercent: number | null;
  jitterMs: number | null;
}

/** Each of a call's streams at every probe that saw it, the least loss first. */
export async function probeViews(
  database: Database,
  span: Span,
  callKey: string,
): Promise<ProbeView[]> {
  const rows = await database.select<ProbeView>(
    `SELECT streamId, probeId, sum(expected) AS expected, greatest(sum(lost), 0) AS lost,
       sum(captureLost) AS captureLost,
       round(sum(jitterSum) / nullIf(sum(jitterWeight), 0), 4) AS jitterMs
     FROM streams FINAL WHERE ${HOURS_IN_RANGE} AND callKey = {callKey:String}
     GROUP BY streamId, probeId
     ORDER BY streamId, sum(lost) / greatest(sum(expected), 1), probeId LIMIT ${MAX_VIEWS}`,
    { ...span, callKey },
  );
  return rows.map((row) => ({ ...row, lossPercent: lossPercent(row.lost, row.expected) }));
}

export interface CaptureLoss {
  fromUs: number | null;
  probes: { probeId: string; expected: number; captureLost: number; percent: number | null }[];
}

/** What each probe missed although the receiver got it, in the two newest clock hours. */
export async function captureLoss(database: Database): Promise<CaptureLoss> {
  const extent = await dataExtent(database);
  if (!extent) return { fromUs: null, probes: [] };
  const fromUs = floorTo(extent.toUs - 1, HOUR_US) - HOUR_US;
  const rows = await database.select<CaptureLoss['probes'][number]>(
    `SELECT probeId, sum(expected) AS expected, greatest(sum(captureLost), 0) AS captureLost
     FROM streams FINAL WHERE hourUs >= {fromUs:Int64} GROUP BY probeId ORDER BY probeId`,
    { fromUs },
  );
  return {
    fromUs: Math.max(fromUs, extent.fromUs),
    probes: rows.map((row) => ({ ...row, percent: ratio(100 * row.captureLost, row.expected) })),
  };
}
