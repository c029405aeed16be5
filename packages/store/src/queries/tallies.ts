import type { Database } from '../database.ts';
import { ceilTo, floorTo, HOUR_US, TIERS } from '../periods.ts';
import {
  CALL_COUNTS,
  callShares,
  type CountName,
  type Counts,
  type TallyKind,
} from '../rollup/tallies.ts';
import { CALLS_IN_RANGE } from './calls.ts';
import { ratio } from './quality.ts';
import { type Condition, cover, type Span } from './range.ts';

const TALLY_TIERS = TIERS.filter((tier) => tier.periodUs >= HOUR_US);

/**
 * A query whose rows add up to the counts of the calls that overlap the span, in all cells or in
 * some. Whole hours come from `tallies`, and only the calls at the edges are read one by one.
 */
export function talliesIn(
  span: Span,
  kinds: TallyKind[],
  names: readonly CountName[],
  cells?: string[],
): Condition {
  const whole = { fromUs: ceilTo(span.fromUs, HOUR_US), toUs: floorTo(span.toUs, HOUR_US) };
  const periods = cover(whole, TALLY_TIERS).map(({ tier, fromUs, toUs }) => [
    tier.periodUs,
    fromUs,
    toUs,
  ]);
  const inPeriods = periods.map(
    (_, at) =>
      `(periodUs = {tally${at}_0:Int64} AND startUs >= {tally${at}_1:Int64} AND startUs < {tally${at}_2:Int64})`,
  );
  const ofCells = cells ? 'cell IN {cells:Array(String)}' : 'true';
  const edges = `${CALLS_IN_RANGE}
    AND (hourUs < {wholeFromUs:Int64} OR hourUs >= {wholeToUs:Int64})
    ${cells ? 'AND hasAny(cells, {cells:Array(String)})' : ''}`;
  const counts = names.map((name) => `toFloat64(${name}) AS ${name}`);
  return {
    sql: `
      SELECT toString(kind) AS kind, cell, neighbour, ${names.join(', ')} FROM tallies FINAL
      WHERE (${inPeriods.join(' OR ') || 'false'}) AND kind IN {kinds:Array(String)} AND ${ofCells}
      UNION ALL
      SELECT kind, cell, neighbour, ${counts.join(', ')} FROM (${callShares(kinds, edges)}) WHERE ${ofCells}`,
    bindings: {
      ...Object.fromEntries(
        periods.flatMap((period, at) => period.map((value, part) => [`tally${at}_${part}`, value])),
      ),
      fromUs: span.fromUs,
      toUs: span.toUs,
      wholeFromUs: whole.fromUs,
      wholeToUs: whole.toUs,
      kinds,
      cells: cells ?? [],
    },
  };
}

export const OF_CELL = ['calls', 'attempts', 'failures', 'endings', 'dropped'] as const;

function sumTallies<Name extends CountName>(
  database: Database,
  { sql, bindings }: Condition,
  names: readonly Name[],
): Promise<(Pick<Counts, Name> & { cell: string })[]> {
  const sums = names.map((name) => `sum(${name}) AS ${name}`).join(', ');
  return database.select(`SELECT cell, ${sums} FROM (${sql}) GROUP BY cell`, bindings);
}

export async function countsOfCells(
  database: Database,
  span: Span,
  cells: string[],
): Promise<Map<string, Partial<Counts>>> {
  const rows = await sumTallies(database, talliesIn(span, ['cell'], OF_CELL, cells), OF_CELL);
  return new Map(rows.map((row) => [row.cell, row]));
}

export async function countsOfNetwork(database: Database, span: Span): Promise<Partial<Counts>> {
  const [row] = await sumTallies(database, talliesIn(span, ['network'], CALL_COUNTS), CALL_COUNTS);
  return row ?? {};
}

export interface Signalling {
  attempts: number;
  failedSetups: number;
  setupSuccessPercent: number | null;
  droppedCalls: number;
  dropPercent: number | null;
}

export function toSignalling(counts: Partial<Counts> = {}): Signalling {
  const { attempts = 0, failures = 0, endings = 0, dropped = 0 } = counts;
  return {
    attempts,
    failedSetups: failures,
    setupSuccessPercent: ratio(100 * (attempts - failures), attempts),
    droppedCalls: dropped,
    dropPercent: ratio(100 * dropped, endings),
  };
}
