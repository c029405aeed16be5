// Counts of calls and handovers for the network, each cell and each pair of neighbours.
import { DAY_US, HOUR_US } from '../periods.ts';
import { type Columns, same } from '../sums.ts';
import { replaceRows } from './replace.ts';

/** A pair is kept under both its cells, as `out` of one and `in` to the other. */
export type TallyKind = 'network' | 'cell' | 'out' | 'in';

const CALL_COUNTS = [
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
const PAIR_COUNTS = ['pingPongs', 'gaps', 'gapSumMs', 'expected', 'lost'] as const;
export const COUNT_NAMES = [...CALL_COUNTS, ...PAIR_COUNTS];
type CountName = (typeof COUNT_NAMES)[number];
export type Counts = Record<CountName, number>;

export const SUMMED_COUNTS: Columns = Object.fromEntries(
  COUNT_NAMES.map((name) => [name, `sum(${name})`]),
);

/** The SQL of one tuple: a kind, a cell, a neighbour, and the counts in their order. */
function share(place: string, counts: Partial<Columns<CountName>>): string {
  return `(${place}, [${COUNT_NAMES.map((name) => `toFloat64(${counts[name] ?? 0})`).join(', ')}])`;
}

const callShare = (place: string, beganHere: string, endedHere: string): string =>
  share(place, {
    calls: '1',
    answered: 'answered',
    attempts: `${beganHere} AND outcome != 'in-progress'`,
    failures: `${beganHere} AND outcome = 'failed'`,
    endings: `${endedHere} AND ended`,
    dropped: `${endedHere} AND ended AND has(faults, 'dropped')`,
    oneWay: "has(faults, 'one-way-audio')",
    faulty: 'notEmpty(faults)',
    handovers: 'handovers',
  });

function pairShares(place: string): string {
  const move = share(place, {
    handovers: '1',
    gaps: 'isNotNull(pair.3)',
    gapSumMs: 'ifNull(pair.3, 0)',
    pingPongs: 'pair.4',
  });
  const loss = share(place, { expected: 'pair.3', lost: 'pair.4' });
  return `arrayMap(pair -> ${move}, moves), arrayMap(pair -> ${loss}, handoverLoss)`;
}

const SHARES: Record<TallyKind, string> = {
  network: `[${callShare("'network', '', ''", 'true', 'true')}]`,
  cell: `arrayMap(one -> ${callShare("'cell', one, ''", 'has(firstCells, one)', 'has(lastCells, one)')}, cells)`,
  out: pairShares("'out', pair.1, pair.2"),
  in: pairShares("'in', pair.2, pair.1"),
};

/** What each row of `calls` in `scope` adds to the tallies of these kinds. */
export function callShares(kinds: TallyKind[], scope: string): string {
  return `
    SELECT hourUs AS startUs, share.1 AS kind, share.2 AS cell, share.3 AS neighbour,
      ${COUNT_NAMES.map((name, index) => `share.4[${index + 1}] AS ${name}`).join(', ')}
    FROM (
      SELECT hourUs, arrayJoin(arrayConcat(${kinds.map((kind) => SHARES[kind]).join(', ')})) AS share
      FROM calls FINAL WHERE ${scope})`;
}

const KEY = ['startUs', 'kind', 'cell', 'neighbour'];

function rollUp(periodUs: number, rows: string): string {
  return replaceRows({
    table: 'tallies',
    key: KEY,
    scope: `periodUs = ${periodUs} AND startUs IN {startsUs:Array(Int64)}`,
    columns: { periodUs: `toInt64(${periodUs})`, ...same(...KEY), ...SUMMED_COUNTS },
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
