import { earliestHour, latestRecords } from '../latest-records.ts';
import { MINUTE_US } from '../periods.ts';

/** One field of the changes that the statement binds as `ids`. */
const changed = (field: string): string =>
  `(SELECT arrayJoin(${field}) FROM changes WHERE id IN {ids:Array(String)})`;

export const REVISED_CALLS = changed('callKeys');

/** The changed streams, in any table with these columns. The statement must bind `hoursUs`. */
export const CHANGED_STREAMS = `
  hourUs IN {hoursUs:Array(Int64)} AND (hourUs, streamId) IN ${changed('streamHours')}`;

const MINUTES_OF_STREAM = `arrayMap(minute -> toInt64(minute * ${MINUTE_US}),
  range(intDiv(startUs, ${MINUTE_US}), intDiv(greatest(startUs, endUs), ${MINUTE_US}) + 1))`;

export const PENDING = 'SELECT id FROM changes FINAL WHERE done = 0 LIMIT {limit:UInt32}';

/** Adds the change `id`: all that is stored of each revised call that moves, or did before. */
export const NOTE_MOVED_CALLS = `
  INSERT INTO changes (id, streamHours, minutesUs)
  SELECT {id:String}, groupUniqArray((hourUs, streamId)), groupUniqArrayArray(${MINUTES_OF_STREAM})
  FROM streams FINAL
  WHERE hourUs >= ${earliestHour(REVISED_CALLS)} AND callKey IN (
    SELECT callKey FROM (${latestRecords('mobility', REVISED_CALLS)}) WHERE mobility = 'moving'
    UNION ALL
    SELECT callKey FROM calls
    WHERE hourUs >= ${earliestHour(REVISED_CALLS)} AND callKey IN ${REVISED_CALLS}
      AND mobility = 'moving')`;

export const CHANGED_HOURS = `
  SELECT DISTINCT arrayJoin(streamHours).1 AS hourUs FROM changes WHERE id IN {ids:Array(String)}`;

/** Where several probes see a stream, the choice among them may have changed for all of it. */
export const CHANGED_MINUTES = `
  SELECT DISTINCT minuteUs FROM (
    SELECT arrayJoin(minutesUs) AS minuteUs FROM changes WHERE id IN {ids:Array(String)}
    UNION ALL
    SELECT arrayJoin(${MINUTES_OF_STREAM}) AS minuteUs FROM streams FINAL
    WHERE (hourUs, streamId) IN (
      SELECT hourUs, streamId FROM streams WHERE ${CHANGED_STREAMS}
      GROUP BY hourUs, streamId HAVING uniqExact(probeId) > 1)
      AND hourUs IN {hoursUs:Array(Int64)})
  ORDER BY minuteUs`;

export const STRIKE_OFF = 'INSERT INTO changes (id, done) SELECT arrayJoin({ids:Array(String)}), 1';
