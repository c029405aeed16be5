// The rollups' to-do list, and the parts of each table that some of its entries touch.
import { randomUUID } from 'node:crypto';
import type { Database } from '../database.ts';
import { earliestHour, latestRecords } from '../latest-records.ts';
import { MINUTE_US } from '../periods.ts';

/** Their ids travel in a statement's URL. */
export const MAX_CHANGES = 1000;

export interface Change {
  id: string;
  /** The number that its windows carry, how many they are, and their minutes. */
  batch: number;
  windows: number;
  minutesUs: number[];
  /** The finest periods that have gained a window. */
  slotsUs: number[];
  /** Minutes whose finest periods await correction, the longest waiting first. */
  dueUs: number[];
}

/** It begins with the time, which keeps the entries that are waiting together on disk. */
export const newChangeId = (): string => `${Date.now()}-${randomUUID().slice(-12)}`;

export function pendingChanges(database: Database, from: 'oldest' | 'newest'): Promise<Change[]> {
  return database.select(
    `SELECT id, batch, windows, minutesUs, slotsUs, dueUs FROM changes FINAL WHERE done = 0
     ORDER BY id ${from === 'oldest' ? 'ASC' : 'DESC'} LIMIT ${MAX_CHANGES}`,
  );
}

/** One insert, so that the minutes which are still due cannot be lost. */
export function strikeOff(database: Database, ids: string[], dueUs: number[]): Promise<void> {
  const left = dueUs.length > 0 ? [{ id: newChangeId(), dueUs }] : [];
  const rows = [...ids.map((id) => ({ id, done: 1 })), ...left];
  return database.insert(
    'changes',
    rows.map((row) => JSON.stringify(row)),
  );
}

/** One field of the changes that the statement binds as `ids`. */
const changed = (field: string): string =>
  `SELECT arrayJoin(${field}) FROM changes WHERE id IN {ids:Array(String)}`;

export const REVISED_CALLS = `(${changed('callKeys')})`;

const MINUTES = 'minuteUs IN {minutesUs:Array(Int64)}';

/** Each minute of a stream in which the bound `batches` have a window. */
export const WRITTEN_MINUTES = `${MINUTES} AND (minuteUs, streamKey) IN (
  SELECT minuteUs, streamKey FROM windows WHERE ${MINUTES} AND batch IN {batches:Array(UInt32)})`;

const STREAM_HOURS = `(${changed('streamHours')})`;

/** The streams that `NOTE_STREAMS` listed, in a table by the hour and in one by the minute. */
export const CHANGED_STREAMS = `
  hourUs IN {hoursUs:Array(Int64)} AND (hourUs, streamKey) IN ${STREAM_HOURS}`;
export const CHANGED_STREAM_MINUTES = `
  toInt64(intDiv(minuteUs, 3600000000) * 3600000000) IN {hoursUs:Array(Int64)}
  AND (hourUs, streamKey) IN ${STREAM_HOURS}`;

export const CALLS_OF_CHANGED_STREAMS = `(
  SELECT callKey FROM stream_minutes WHERE ${CHANGED_STREAM_MINUTES})`;

const MINUTES_OF_STREAM = `arrayMap(minute -> toInt64(minute * ${MINUTE_US}),
  range(intDiv(startUs, ${MINUTE_US}), intDiv(greatest(startUs, endUs), ${MINUTE_US}) + 1))`;

/**
 * Adds the change `id`, with the streams whose minutes have been written at `version`, and all that
 * is stored of each revised call that moves, or did before.
 */
export const NOTE_STREAMS = `
  INSERT INTO changes (id, streamHours, dueUs)
  SELECT {id:String}, groupUniqArray((hourUs, streamKey)), arraySort(groupUniqArrayArray(dueUs))
  FROM (
    SELECT hourUs, streamKey, emptyArrayInt64() AS dueUs FROM stream_minutes
    WHERE ${MINUTES} AND version = {version:UInt64}
    UNION ALL
    SELECT hourUs, streamKey, ${MINUTES_OF_STREAM} FROM streams FINAL
    WHERE hourUs >= ${earliestHour(REVISED_CALLS)} AND callKey IN (
      SELECT callKey FROM (${latestRecords('mobility', REVISED_CALLS)}) WHERE mobility = 'moving'
      UNION ALL
      SELECT callKey FROM calls
      WHERE hourUs >= ${earliestHour(REVISED_CALLS)} AND callKey IN ${REVISED_CALLS}
        AND mobility = 'moving'))`;

export const CHANGED_HOURS = `
  SELECT DISTINCT arrayJoin(streamHours).1 AS hourUs FROM changes WHERE id IN {ids:Array(String)}`;

/**
 * The minutes that await correction, and their size. Where several probes see a stream, the choice
 * among them may have changed for all of it.
 */
export const DUE_MINUTES = `
  SELECT minuteUs, count() AS windows FROM windows WHERE minuteUs IN (
    ${changed('arrayConcat(minutesUs, dueUs)')}
    UNION ALL
    SELECT arrayJoin(${MINUTES_OF_STREAM}) FROM streams
    WHERE hourUs IN {hoursUs:Array(Int64)} AND (hourUs, callKey, streamKey) IN (
      SELECT hourUs, callKey, streamKey FROM streams WHERE ${CHANGED_STREAMS}
        AND NOT (gone OR countsForStream AND countsForUplink AND countsForDownlink)))
  GROUP BY minuteUs ORDER BY minuteUs`;
