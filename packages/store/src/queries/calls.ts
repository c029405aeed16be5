import type { CallRecord, Fault } from '@cellmos/scoring';
import type { Database } from '../database.ts';
import { latestRecords } from '../latest-records.ts';
import { floorTo, HOUR_US } from '../periods.ts';
import { SUM_NAMES, type Sums } from '../sums.ts';
import { matchesSearch } from './call-search.ts';
import { type ProbeView, probeViews } from './probe-views.ts';
import { type Quality, toQuality } from './quality.ts';
import { HOURS_IN_RANGE, isBaseStation, type Page, type Range } from './range.ts';
import { type StreamDetails, streamDetails } from './streams.ts';

type Signalling = Omit<CallRecord, 'revision' | 'lastEventUs' | 'faults' | 'legs' | 'ladder'>;

interface Media {
  lastSeenUs: number;
  faults: Fault[];
  codecs: string[];
}

export type CallSummary = Signalling & Media & { quality: Quality | null };

export interface CallDetail extends StreamDetails {
  call: CallSummary & Pick<CallRecord, 'legs' | 'ladder'>;
  probeViews: ProbeView[];
}

const ORDERS = {
  newest: 'startUs DESC, callKey',
  // Missing audio has no score. The `fault` filter finds it, so it need not crowd out the rest.
  worst:
    '(lossCostSum + discardCostSum + delayCostSum) / nullIf(scoredMs, 0) DESC NULLS LAST, callKey',
};

export interface CallFilter extends Page {
  sort: keyof typeof ORDERS;
  cell?: string;
  fault?: Fault;
  search?: string;
}

/** The rows of `calls` that overlap the bound `fromUs` to `toUs`. */
export const CALLS_IN_RANGE = `
  hourUs < {toUs:Int64} AND startUs < {toUs:Int64} AND lastSeenUs >= {fromUs:Int64}`;

const AT_BASE_STATION = `callKey IN (
  SELECT callKey FROM cell_calls FINAL WHERE ${HOURS_IN_RANGE} AND cell = {cell:String})`;

const KEYS = '{callKeys:Array(String)}';

/** In the order given. A call whose record has not been rolled up yet is left out. */
export async function summariseCalls(
  database: Database,
  callKeys: string[],
): Promise<CallSummary[]> {
  if (callKeys.length === 0) return [];
  const records = await database.select<Signalling>(
    latestRecords(
      `callId, startUs, answerUs, endUs, outcome, setupMs, releaseCause, mobility, caller, callee,
       handovers`,
      KEYS,
    ),
    { callKeys },
  );
  if (records.length === 0) return [];
  const totals = await database.select<Sums & Media & { callKey: string; streams: number }>(
    `SELECT callKey, lastSeenUs, faults, codecs, streams, ${SUM_NAMES.join(', ')} FROM calls FINAL
     WHERE (hourUs, callKey) IN arrayZip({hoursUs:Array(Int64)}, ${KEYS})`,
    {
      callKeys: records.map((record) => record.callKey),
      hoursUs: records.map((record) => floorTo(record.startUs, HOUR_US)),
    },
  );
  const recordOf = new Map(records.map((record) => [record.callKey, record]));
  const totalOf = new Map(totals.map((total) => [total.callKey, total]));
  return callKeys.flatMap((callKey) => {
    const [record, total] = [recordOf.get(callKey), totalOf.get(callKey)];
    if (!record || !total) return [];
    const { lastSeenUs, faults, codecs, streams } = total;
    const quality = streams > 0 ? toQuality(total) : null;
    return { ...record, lastSeenUs, faults, codecs, quality };
  });
}

export async function listCalls(
  database: Database,
  range: Range,
  { sort, cell = '', fault, search = '', limit, offset }: CallFilter,
): Promise<{ total: number; calls: CallSummary[] }> {
  const found = matchesSearch(search);
  const conditions = [
    CALLS_IN_RANGE,
    cell && (isBaseStation(cell) ? AT_BASE_STATION : 'has(cells, {cell:String})'),
    fault && 'has(faults, {fault:String})',
    search && found.sql,
  ];
  const matching = `calls FINAL WHERE ${conditions.filter(Boolean).join(' AND ')}`;
  const bindings = { ...range, ...found.bindings, cell, fault: fault ?? '', limit, offset };
  const [[count], page] = await Promise.all([
    database.select<{ total: number }>(`SELECT count() AS total FROM ${matching}`, bindings),
    database.select<{ callKey: string }>(
      `SELECT callKey FROM ${matching}
       ORDER BY ${ORDERS[sort]} LIMIT {limit:UInt32} OFFSET {offset:UInt32}`,
      bindings,
    ),
  ]);
  const callKeys = page.map((row) => row.callKey);
  return { total: count?.total ?? 0, calls: await summariseCalls(database, callKeys) };
}

export async function getCall(database: Database, callKey: string): Promise<CallDetail | null> {
  const callKeys = [callKey];
  const [summary] = await summariseCalls(database, callKeys);
  const [rest] = await database.select<Pick<CallRecord, 'legs' | 'ladder'>>(
    latestRecords('legs, ladder', KEYS),
    { callKeys },
  );
  if (!summary || !rest) return null;
  // Media can be stamped before the INVITE, by a probe whose clock is behind.
  const span = { fromUs: summary.startUs - HOUR_US, toUs: summary.lastSeenUs + 1 };
  return {
    call: { ...summary, ...rest },
    probeViews: await probeViews(database, span, callKey),
    ...(await streamDetails(database, span, { call: summary })),
  };
}
