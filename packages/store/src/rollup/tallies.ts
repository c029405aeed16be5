// Counts of calls and handovers for the network, each cell and each pair of neighbours.
import { DAY_US, HOUR_US } from '../periods.ts';
import { type Columns, same } from '../sums.ts';
import { replaceRows } from './replace.ts';

/** A pair is kept under both its cells, as `out` of one and `in` to the other. */
export type TallyKind = 'network' | 'cell' | 'out' | 'in';

export const CALL_COUNTS = [
  'calls',
  'answered',
  // Set-ups whose outcome is known, and those of them that the network failed.
  'attempts',
  'failures',
  // Answered calls that ended in this place, and those of them that dropped.
  'endings',
  'dropped',
  'oneWay',
  'faulty',
  'handovers',
] as const;
export const PAIR_COUNTS = ['pingPongs', 'gaps', 'gapSumMs', 'expected', 'lost'] as const;
const COUNT_NAMES = [...CALL_COUNTS, ...PAIR_COUNTS];
export type CountName = (typeof COUNT_NAMES)[number];
export type Counts = Record<CountName, number>;

const SUMMED_COUNTS: Columns = Object.fromEntries(
  COUNT_NAMES.map((name) => [name, `sum(${name})`]),
);

/** A select list: where a row counts, and then the counts in their order. */
function share(
  [kind, cell, neighbour]: [TallyKind, string, string],
  counts: Partial<Columns<CountName>>,
): string {
  const all = COUNT_NAMES.map((name) => `${counts[name] ?? 0} AS ${name}`);
  return `hourUs AS startUs, '${kind}' AS kind, ${cell} AS cell, ${neighbour} AS neighbour, ${all.join(', ')}`;
}

const callShare = (kind: TallyKind, cell: string, beganHere: string, endedHere: string): string =>
  share([kind, cell, "''"], {
    calls: '1',
    answered: 'toUInt8(answered)',
    attempts: `toUInt8(${beganHere} AND outcome != 'in-progress')`,
    failures: `toUInt8(${beganHere} AND outcome = 'failed')`,
    endings: `toUInt8(${endedHere} AND ended)`,
    dropped: `toUInt8(${endedHere} AND ended AND has(faults, 'dropped'))`,
    oneWay: "has(faults, 'one-way-audio')",
    faulty: 'notEmpty(faults)',
    handovers: 'handovers',
  });

const pairShare = (kind: TallyKind, cell: string, neighbour: string): string =>
  share([kind, cell, neighbour], {
    handovers: 'pair.3',
    gaps: 'isNotNull(pair.4)',
    gapSumMs: 'ifNull(pair.4, 0)',
    pingPongs: 'pair.5',
    expected: 'pair.6',
    lost: 'pair.7',
  });

/** A call's moves, and then the loss at its changes of cell, in one shape. */
const PAIRS = `ARRAY JOIN arrayConcat(
  arrayMap(one -> (one.1, one.2, 1, one.3, one.4, 0, 0), moves),
  arrayMap(one -> (one.1, one.2, 0, NULL, 0, one.3, one.4), handoverLoss)) AS pair`;

const SHARES: Record<TallyKind, string> = {
  network: `${callShare('network', "''", '1', '1')} FROM calls FINAL`,
  cell: `${callShare('cell', 'one', 'has(firstCells, one)', 'has(lastCells, one)')}
    FROM calls FINAL ARRAY JOIN cells AS one`,
  out: `${pairShare('out', 'pair.1', 'pair.2')} FROM calls FINAL ${PAIRS}`,
  in: `${pairShare('in', 'pair.2', 'pair.1')} FROM calls FINAL ${PAIRS}`,
};

/** What each row of `calls` in `scope` adds to the tallies of these kinds. */
export function callShares(kinds: TallyKind[], scope: string): string {
  return kinds.map((kind) => `SELECT ${SHARES[kind]} WHERE ${scope}`).join(' UNION ALL ');
}

const KEY = ['startUs', 'kind', 'cell', 'neighbour'];

function rollUp(periodUs: number, rows: string): string {
  return replaceRows({
    table: 'tallies',
    key: ['periodUs', ...KEY],
    scope: `periodUs = ${periodUs} AND startUs IN {startsUs:Array(Int64)}`,
    columns: { periodUs: `materialize(toInt64(${periodUs}))`, ...same(...KEY), ...SUMMED_COUNTS },
    from: `FROM (${rows}) GROUP BY ${KEY.join(', ')}`,
  });
}

/** The hours bound as `startsUs`, from the calls that began in them. */
export const TALLY_HOURS = rollUp(
  HOUR_US,
  callShares(['network', 'cell', 'out', 'in'], 'hourUs IN {startsUs:Array(Int64)}'),
);

/** The days bound as `startsUs`, from their hours. */
export const TALLY_DAYS = rollUp(
  DAY_US,
  `SELECT dayUs AS startUs, kind, cell, neighbour, ${COUNT_NAMES.join(', ')} FROM (
     SELECT *, toInt64(intDiv(startUs, ${DAY_US}) * ${DAY_US}) AS dayUs FROM tallies FINAL
     WHERE periodUs = ${HOUR_US}
       AND intDiv(startUs, ${DAY_US}) IN (SELECT intDiv(arrayJoin({startsUs:Array(Int64)}), ${DAY_US})))`,
);
