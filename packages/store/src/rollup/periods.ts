import { MOS_STEP, same, SUM_NAMES, SUMMED } from '../sums.ts';
import { atCountedProbe, linkMeasures, streamMeasures } from './measures.ts';
import { replaceRows } from './replace.ts';

const SUM_LIST = SUM_NAMES.join(', ');

/** Sums `rows` into the tier that the statement binds as `periodUs` and `parentUs`. */
function rollUp(rows: string, scope: string): string {
  return replaceRows({
    table: 'periods',
    key: ['parentUs', 'cell', 'startUs', 'direction', 'mobility'],
    scope: `periodUs = {periodUs:Int64} AND parentUs IN {parentsUs:Array(Int64)} AND ${scope}`,
    columns: {
      periodUs: '{periodUs:Int64}',
      parentUs: 'bucketUs - bucketUs % {parentUs:Int64}',
      startUs: 'bucketUs',
      ...same('cell', 'direction', 'mobility'),
      ...SUMMED,
      mosMs: 'sumMap(mosMs)',
      codecMs: 'sumMap(codecMs)',
    },
    from: `
      FROM (SELECT *, startUs - startUs % {periodUs:Int64} AS bucketUs FROM (${rows}))
      GROUP BY bucketUs, cell, direction, mobility`,
  });
}

/** A MOS of 4.5 belongs to the top step, and a link with no score adds no time to any. */
const MOS_STEP_OF_LINK = `toUInt8(
  greatest(1, least(4.49, mosNetworkSum / greatest(scoredMs, 1e-9))) / ${MOS_STEP})`;

const WHOLE_MINUTES = 'hourUs IN {hoursUs:Array(Int64)} AND minuteUs IN {parentsUs:Array(Int64)}';

/** The finest tier, for the minutes bound as `parentsUs`. A link also counts for the network. */
export const ROLL_UP_WINDOWS = rollUp(
  `SELECT startUs, owner AS cell, direction, mobility, ${SUM_LIST},
     map(${MOS_STEP_OF_LINK}, scoredMs) AS mosMs, map(codecMode, speechMs) AS codecMs
   FROM (${linkMeasures(WHOLE_MINUTES)}) ARRAY JOIN arrayDistinct(['', cell]) AS owner
   UNION ALL
   SELECT startUs, '', direction, '', ${SUM_LIST}, map(), map()
   FROM (${streamMeasures("'stream' AS direction", WHOLE_MINUTES)})
   WHERE ${atCountedProbe('direction')}`,
  'true',
);

/** The periods bound as `startsUs`, from the tier `finerUs`, whose parents they are. */
export const ROLL_UP_TIER = rollUp(
  `SELECT startUs, cell, direction, mobility, ${SUM_LIST}, mosMs, codecMs FROM periods FINAL
   WHERE periodUs = {finerUs:Int64} AND parentUs IN {startsUs:Array(Int64)}`,
  'startUs IN {startsUs:Array(Int64)}',
);
