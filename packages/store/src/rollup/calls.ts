import { earliestHour, latestRecords } from '../latest-records.ts';
import { HOUR_US } from '../periods.ts';
import { SEARCH_TEXT } from '../queries/call-search.ts';
import { same, SUM_NAMES, SUMMED_LIST } from '../sums.ts';
import {
  CALLS_OF_CHANGED_STREAMS,
  CHANGED_STREAM_MINUTES,
  CHANGED_STREAMS,
  REVISED_CALLS,
} from './changes.ts';
import { movers, summedAsMoved } from './movers.ts';
import { atCountedProbe } from './probes.ts';
import { replaceRows } from './replace.ts';

/** Without FINAL, so that a call whose stream was withdrawn from it is among them. */
const CHANGED_CALLS = `(
  SELECT callKey FROM streams WHERE ${CHANGED_STREAMS} AND callKey != ''
  UNION ALL ${REVISED_CALLS})`;

const SCOPE = `hourUs >= ${earliestHour(CHANGED_CALLS)} AND callKey IN ${CHANGED_CALLS}`;

/** The hours whose tallies are out of date. Without FINAL, for an hour that a call has left. */
export const CHANGED_CALL_HOURS = `SELECT DISTINCT hourUs FROM calls WHERE ${SCOPE}`;

/** A handover is a ping-pong if the handset is back in the cell that it left within this time. */
const PING_PONG_US = 10_000_000;

const MOVES = `arrayMap(
  move -> (assumeNotNull(move.from), assumeNotNull(move.to), move.gapMs, arrayExists(
    back -> ifNull(back.side = move.side AND back.from = move.to AND back.to = move.from
      AND back.atUs - move.atUs BETWEEN 1 AND ${PING_PONG_US}, 0), handovers)),
  arrayFilter(move -> isNotNull(move.from) AND isNotNull(move.to), handovers))`;

const RECORDS = latestRecords(
  `startUs, lastEventUs, mobility, faults, outcome, length(handovers) AS handoverCount,
   isNotNull(answerUs) OR outcome = 'answered' AS answered,
   arrayDistinct(arrayConcat(caller.cells, callee.cells)) AS cells,
   outcome = 'answered' AND isNotNull(endUs) AS ended,
   [caller.cells[1], callee.cells[1]] AS firstCells,
   [caller.cells[-1], callee.cells[-1]] AS lastCells,
   ${MOVES} AS moves, ${SEARCH_TEXT} AS searchText`,
  CHANGED_CALLS,
);

/** What lists filter and sort each changed call by. */
export const ROLL_UP_CALLS = replaceRows({
  table: 'calls',
  key: ['hourUs', 'callKey'],
  scope: SCOPE,
  columns: {
    hourUs: `startUs - startUs % ${HOUR_US}`,
    lastSeenUs: 'greatest(startUs, lastEventUs, mediaEndUs)',
    handovers: 'handoverCount',
    faults: 'arraySort(arrayDistinct(arrayConcat(faults, mediaFaults)))',
    ...same('callKey', 'startUs', 'searchText', 'cells', 'answered', 'mobility'),
    ...same('outcome', 'ended', 'firstCells', 'lastCells', 'moves', 'handoverLoss'),
    ...same('codecs', 'streams', ...SUM_NAMES),
  },
  from: `
    FROM (${RECORDS}) AS records
    LEFT JOIN (
      SELECT callKey, max(endUs) AS mediaEndUs, groupUniqArrayArray(faults) AS mediaFaults,
        arraySort(groupUniqArrayArray(codecs)) AS codecs, uniqExact(streamKey) AS streams,
        groupArrayArray(handoverLoss) AS handoverLoss, ${SUMMED_LIST}
      FROM streams FINAL WHERE ${SCOPE} AND countsForStream GROUP BY callKey
    ) AS media USING callKey`,
});

const CELL_CALL_KEY = ['hourUs', 'cell', 'callKey', 'streamKey', 'direction'];

/** What each changed stream met in each cell, which leads from a cell to its calls. */
export const ROLL_UP_CELL_CALLS = replaceRows({
  table: 'cell_calls',
  key: CELL_CALL_KEY,
  scope: CHANGED_STREAMS,
  columns: {
    ...same(...CELL_CALL_KEY),
    firstUs: 'min(firstUs)',
    lastUs: 'max(lastUs)',
    ...summedAsMoved(
      `(callKey, ifNull(toString(side), '')) IN ${movers(CALLS_OF_CHANGED_STREAMS)}`,
    ),
  },
  from: `
    FROM link_minutes FINAL WHERE ${CHANGED_STREAM_MINUTES} AND callKey != ''
      AND ${atCountedProbe('direction')}
    GROUP BY ${CELL_CALL_KEY.join(', ')}`,
});

/** Bounds the rows that a call with a wrong time stamp can make. */
const MAX_CALL_HOURS = 48;

/** Rows with no stream, for the cells that signalling names: a call that failed was there too. */
export const ROLL_UP_SIGNALLED_CELLS = replaceRows({
  table: 'cell_calls',
  key: CELL_CALL_KEY,
  scope: `${SCOPE} AND streamKey = 0`,
  columns: {
    hourUs: `toInt64(callHourUs + hour * ${HOUR_US})`,
    ...same('cell', 'callKey'),
    streamKey: 'toUInt64(0)',
    direction: "''",
    firstUs: 'startUs',
    lastUs: 'lastSeenUs',
  },
  from: `
    FROM (
      SELECT hourUs AS callHourUs, callKey, startUs, lastSeenUs, cells
      FROM calls FINAL WHERE ${SCOPE})
    ARRAY JOIN cells AS cell
    ARRAY JOIN range(least(intDiv(lastSeenUs - callHourUs, ${HOUR_US}) + 1, ${MAX_CALL_HOURS})) AS hour`,
});
