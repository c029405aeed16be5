import type { Bindings, Database } from '../database.ts';
import { ceilTo, DAY_US, FINEST_TIER, floorTo, SECOND_US, type Tier, TIERS } from '../periods.ts';

/** `toUs` is excluded. */
export interface Span {
  fromUs: number;
  toUs: number;
}

/** A span of whole buckets. */
export interface Range extends Span {
  bucketMs: number;
}

export interface Page {
  limit: number;
  offset: number;
}

/** A WHERE condition, and the values that it binds. */
export interface Condition {
  sql: string;
  bindings: Bindings;
}

const MAX_BUCKETS = 200;
const BUCKETS_US = [5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 43_200].map(
  (seconds) => seconds * SECOND_US,
);

export async function dataExtent(database: Database): Promise<Span | null> {
  const [extent] = await database.select<Span>(
    'SELECT min(firstUs) AS fromUs, max(lastUs) + 1 AS toUs FROM extent HAVING count() > 0',
  );
  return extent ?? null;
}

export function toWholeBuckets({ fromUs, toUs }: Span): Range {
  const leastUs = (toUs - fromUs) / MAX_BUCKETS;
  const bucketUs =
    BUCKETS_US.find((stepUs) => stepUs >= leastUs) ?? ceilTo(Math.ceil(leastUs), DAY_US);
  return {
    fromUs: floorTo(fromUs, bucketUs),
    toUs: ceilTo(toUs, bucketUs),
    bucketMs: bucketUs / 1000,
  };
}

/** Takes a missing end from the data. Null when there is none to take it from. */
export async function resolveRange(
  database: Database,
  asked: Partial<Span>,
): Promise<Range | null> {
  const extent = await dataExtent(database);
  const fromUs = asked.fromUs ?? extent?.fromUs;
  const toUs = asked.toUs ?? extent?.toUs;
  if (fromUs === undefined || toUs === undefined) return null;
  if (fromUs < toUs) return toWholeBuckets({ fromUs, toUs });
  // The end that was given lies beyond the data.
  return asked.fromUs === undefined
    ? toWholeBuckets({ fromUs: Math.max(0, toUs - 1), toUs })
    : toWholeBuckets({ fromUs, toUs: fromUs + 1 });
}

type Piece = Span & { tier: Tier };

/** Covers a span with the fewest periods: whole days in the middle, finer ones at the edges. */
export function cover({ fromUs, toUs }: Span, tiers: readonly Tier[] = TIERS): Piece[] {
  const tier = tiers.at(-1);
  if (!tier || fromUs >= toUs) return [];
  const finer = tiers.slice(0, -1);
  const middle = { fromUs: ceilTo(fromUs, tier.periodUs), toUs: floorTo(toUs, tier.periodUs) };
  if (middle.fromUs >= middle.toUs) return cover({ fromUs, toUs }, finer);
  return [
    ...cover({ fromUs, toUs: middle.fromUs }, finer),
    { ...middle, tier },
    ...cover({ fromUs: middle.toUs, toUs }, finer),
  ];
}

function inPieces(pieces: Piece[]): Condition {
  const bindings: Bindings = {};
  const terms = pieces.map(({ fromUs, toUs, tier }, index) => {
    const bind = (name: string, value: number): string => {
      bindings[`${name}${index}`] = value;
      return `{${name}${index}:Int64}`;
    };
    return `(periodUs = ${bind('period', tier.periodUs)}
      AND parentUs >= ${bind('parent', floorTo(fromUs, tier.parentUs))}
      AND parentUs < ${bind('to', toUs)}
      AND startUs >= ${bind('from', fromUs)} AND startUs < ${bind('to', toUs)})`;
  });
  return { sql: `(${terms.join(' OR ') || 'false'})`, bindings };
}

/** The rows of `periods` that add up to the range. */
export function periodsForTotals(range: Range): Condition {
  return inPieces(cover(range));
}

/** The rows of `periods` that add up to each bucket of the range. */
export function periodsForTrend(range: Range): Condition {
  const tier = TIERS.findLast(({ periodUs }) => (range.bucketMs * 1000) % periodUs === 0);
  return inPieces([{ ...range, tier: tier ?? FINEST_TIER }]);
}

/** The hours that a bound `fromUs` and `toUs` touch. */
export const HOURS_IN_RANGE = 'hourUs > {fromUs:Int64} - 3600000000 AND hourUs < {toUs:Int64}';
