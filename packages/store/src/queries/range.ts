import type { Bindings, Database } from '../database.ts';
import {
  ceilTo,
  DAY_US,
  FINEST_TIER,
  floorTo,
  HOUR_US,
  periodsOf,
  SECOND_US,
  type Tier,
  TIERS,
} from '../periods.ts';
import { BASE_STATION_MARK } from '../sums.ts';
import { openMinutes } from './backlog.ts';

/** `toUs` is excluded. */
export interface Span {
  fromUs: number;
  toUs: number;
}

/** A span of whole buckets. */
export interface Range extends Span {
  bucketMs: number;
  /** Minutes with windows that only the finest periods hold so far. */
  openMinutesUs?: number[];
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

/** Some room above 60 and 72, so that "the last hour" and "the last day" keep one step. */
const MAX_BUCKETS = 75;
const BUCKETS_US = [
  5, 10, 15, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 10_800, 21_600, 43_200,
].map((seconds) => seconds * SECOND_US);

/** These bound the cost of a query. What they leave out is seen once it has been rolled up. */
const MAX_OPEN_MINUTES = 5;
const MAX_LIVE_RANKING_US = 2 * HOUR_US;

export const isBaseStation = (cell: string): boolean => cell.startsWith(BASE_STATION_MARK);
export const NAMED_CELLS = `NOT startsWith(cell, '${BASE_STATION_MARK}')`;

/** Speech that is known only by its base station is left out unless it is asked for. */
type Places = 'cells' | 'with base stations';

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

function spanOf(asked: Partial<Span>, extent: Span | null): Span | null {
  const fromUs = asked.fromUs ?? extent?.fromUs;
  const toUs = asked.toUs ?? extent?.toUs;
  if (fromUs === undefined || toUs === undefined) return null;
  if (fromUs < toUs) return { fromUs, toUs };
  // The end that was given lies beyond the data.
  return asked.fromUs === undefined
    ? { fromUs: Math.max(0, toUs - 1), toUs }
    : { fromUs, toUs: fromUs + 1 };
}

/** Takes a missing end from the data. Null when there is none to take it from. */
export async function resolveRange(
  database: Database,
  asked: Partial<Span>,
): Promise<Range | null> {
  const [extent, open] = await Promise.all([dataExtent(database), openMinutes(database)]);
  const openMinutesUs = open.slice(0, MAX_OPEN_MINUTES);
  const span = spanOf(asked, extent);
  return span && { ...toWholeBuckets(span), ...(openMinutesUs.length > 0 && { openMinutesUs }) };
}

/** For a query over every cell. Open minutes add much to its cost, and little to a long range. */
export function forAllCells(range: Range): Range {
  return range.toUs - range.fromUs > MAX_LIVE_RANKING_US ? { ...range, openMinutesUs: [] } : range;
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

/** Takes from finer tiers each of a piece's periods that holds an open minute. */
export function aroundOpenMinutes(piece: Piece, openMinutesUs: number[]): Piece[] {
  const { fromUs, toUs, tier } = piece;
  const finer = TIERS[TIERS.indexOf(tier) - 1];
  const openUs = openMinutesUs.filter((minuteUs) => minuteUs >= fromUs && minuteUs < toUs);
  if (!finer || openUs.length === 0) return fromUs < toUs ? [piece] : [];
  const startsUs = periodsOf(openUs, tier.periodUs);
  const firstUs = Math.min(...startsUs);
  let endUs = firstUs;
  while (startsUs.includes(endUs)) endUs += tier.periodUs;
  return [
    { fromUs, toUs: firstUs, tier },
    { fromUs: firstUs, toUs: endUs, tier: finer },
    { fromUs: endUs, toUs, tier },
  ].flatMap((part) => aroundOpenMinutes(part, openUs));
}

function inPieces(pieces: Piece[], { openMinutesUs = [] }: Range, places: Places): Condition {
  const bindings: Bindings = {};
  const parts = pieces.flatMap((piece) => aroundOpenMinutes(piece, openMinutesUs));
  const terms = parts.map(({ fromUs, toUs, tier }, index) => {
    const bind = (name: string, value: number): string => {
      bindings[`${name}${index}`] = value;
      return `{${name}${index}:Int64}`;
    };
    return `(periodUs = ${bind('period', tier.periodUs)}
      AND parentUs >= ${bind('parent', floorTo(fromUs, tier.parentUs))}
      AND parentUs < ${bind('to', toUs)}
      AND startUs >= ${bind('from', fromUs)} AND startUs < ${bind('to', toUs)})`;
  });
  const named = places === 'cells' ? ` AND ${NAMED_CELLS}` : '';
  return { sql: `((${terms.join(' OR ') || 'false'})${named})`, bindings };
}

/** The rows of `periods` that add up to the range. */
export function periodsForTotals(range: Range, places: Places = 'cells'): Condition {
  return inPieces(cover(range), range, places);
}

/** The rows of `periods` that add up to each bucket of the range. */
export function periodsForTrend(range: Range, places: Places = 'cells'): Condition {
  const tier = TIERS.findLast(({ periodUs }) => (range.bucketMs * 1000) % periodUs === 0);
  return inPieces([{ ...range, tier: tier ?? FINEST_TIER }], range, places);
}

/** The hours that a bound `fromUs` and `toUs` touch. */
export const HOURS_IN_RANGE = 'hourUs > {fromUs:Int64} - 3600000000 AND hourUs < {toUs:Int64}';
