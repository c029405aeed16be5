import { FINEST_TIER } from '../periods.ts';
import { MOS_STEP, same, selectList, SUM_NAMES, SUMMED } from '../sums.ts';
import { LINK_FIGURES, PLACE_OF_LINK, radioLinks, STREAM_FIGURES, sumsOf } from './measures.ts';
import { movers } from './movers.ts';
import { AT_FIRST_PROBE, atCountedProbe } from './probes.ts';
import { replaceRows } from './replace.ts';

/** Puts `rows` in the tier that the statement binds as `periodUs` and `parentUs`. */
function intoTier(rows: string, scope: string): string {
  return replaceRows({
    table: 'periods',
    key: ['periodUs', 'parentUs', 'cell', 'startUs', 'direction', 'mobility'],
    scope: `periodUs = {periodUs:Int64} AND parentUs IN {parentsUs:Array(Int64)} AND ${scope}`,
    columns: {
      periodUs: 'materialize({periodUs:Int64})',
      parentUs: 'bucketUs - bucketUs % {parentUs:Int64}',
      startUs: 'bucketUs',
      ...same('cell', 'direction', 'mobility', ...SUM_NAMES, 'mosMs', 'codecMs'),
    },
    from: `FROM (${rows})`,
  });
}

const BUCKET = 'startUs - startUs % {periodUs:Int64}';

/** A MOS of 4.5 belongs to the top step. */
const MOS_STEP_OF_LINK = `toUInt8(greatest(1, least(4.49, link.score.mosNetwork)) / ${MOS_STEP})`;
const CODEC_MODE = "coalesce(concat(codec, ' ', toString(modeKbps)), codec, '')";

/** A key may repeat in these maps. Their readers add them up, which would be slow here. */
const MIXES = `
  (groupArray(${MOS_STEP_OF_LINK}), groupArray((link.score.band != '') * toFloat64(link.speechMs))) AS mosMs,
  (groupArray(codecMode), groupArray(toFloat64(link.speechMs))) AS codecMs`;
const NO_MIXES = '([], []), ([], [])';

interface Judgement {
  /** Whether a window's probe counts for a role. */
  counts(role: string): string;
  /** Whether a window's call, or one side of it, has moved since it was scored. */
  hasMoved(who: string): string;
}

/** The finest tier in the minutes bound as `parentsUs`: the cells, all links, and all streams. */
function fromWindows(scope: string, { counts, hasMoved }: Judgement): string {
  const windows = `minuteUs IN {parentsUs:Array(Int64)} AND ${scope}`;
  const links = (cell: string, mixes: string): string => `
    SELECT ${BUCKET} AS bucketUs, cell, link.direction AS direction,
      multiIf(link.hasHandover, 'handover', moving, 'moving', 'stationary') AS mobility,
      ${selectList(sumsOf(LINK_FIGURES, 'moving'))}, ${mixes}
    FROM (
      SELECT startUs, endUs, link, ${cell} AS cell, ${CODEC_MODE} AS codecMode,
        link.mobility = 'moving' OR ${hasMoved("ifNull(toString(link.side), '')")} AS moving
      ${radioLinks(windows)} AND ${counts('link.direction')})
    GROUP BY bucketUs, cell, direction, mobility`;
  return intoTier(
    `${links(PLACE_OF_LINK, MIXES)} HAVING cell != ''
     UNION ALL ${links("''", NO_MIXES)}
     UNION ALL
     SELECT ${BUCKET} AS bucketUs, '', 'stream', '', ${selectList(sumsOf(STREAM_FIGURES, 'moving'))},
       ${NO_MIXES}
     FROM (
       SELECT *, ${hasMoved("'call'")} AS moving FROM windows FINAL
       WHERE ${windows} AND ${counts("'stream'")})
     GROUP BY bucketUs`,
    scope,
  );
}

const SLOTS = `startUs >= {fromUs:Int64} AND startUs < {toUs:Int64}
  AND startUs - startUs % ${FINEST_TIER.periodUs} IN {slotsUs:Array(Int64)}`;

/** The periods bound as `slotsUs`, from their windows alone. */
export const DRAFT_SLOTS = fromWindows(SLOTS, { counts: () => 'true', hasMoved: () => 'false' });
export const DRAFT_SHARED_SLOTS = fromWindows(SLOTS, {
  counts: () => AT_FIRST_PROBE,
  hasMoved: () => 'false',
});

const MOVERS = movers(
  '(SELECT callKey FROM stream_minutes WHERE minuteUs IN {parentsUs:Array(Int64)})',
);

/** Whole minutes, with all that is now known of their calls and probes. */
export const CORRECT_MINUTES = fromWindows('true', {
  counts: atCountedProbe,
  hasMoved: (who) => `(callKey, ${who}) IN ${MOVERS}`,
});

/** The periods bound as `startsUs`, from the tier `finerUs`, whose parents they are. */
export const ROLL_UP_TIER = intoTier(
  `SELECT parentUs AS bucketUs, cell, direction, mobility, ${selectList(SUMMED)},
     sumMap(mosMs.keys, mosMs.values) AS mosMs, sumMap(codecMs.keys, codecMs.values) AS codecMs
   FROM periods FINAL WHERE periodUs = {finerUs:Int64} AND parentUs IN {startsUs:Array(Int64)}
   GROUP BY bucketUs, cell, direction, mobility`,
  'startUs IN {startsUs:Array(Int64)}',
);
