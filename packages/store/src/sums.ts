/** The figures that every rollup keeps. They add up, so any set of rows gives exact averages. */
export const SUM_NAMES = [
  'speechMs',
  'scoredMs',
  'impairedMs',
  'silentMs',
  'expected',
  'lost',
  'discarded',
  // The packets expected in windows whose discards are known.
  'discardBase',
  'jitterSum',
  'jitterWeight',
  'rttSum',
  'rttWeight',
  // Each of the rest is weighted by `scoredMs`.
  'rSum',
  'mosSum',
  'rNetworkSum',
  'mosNetworkSum',
  'codecCostSum',
  'lossCostSum',
  'discardCostSum',
  'delayCostSum',
] as const;

export type SumName = (typeof SUM_NAMES)[number];
export type Sums = Record<SumName, number>;

/** Column names, and the SQL that gives each. */
export type Columns<Name extends string = string> = Record<Name, string>;

export function selectList(columns: Columns): string {
  return Object.entries(columns)
    .map(([name, sql]) => `${sql} AS ${name}`)
    .join(', ');
}

/** Columns that pass through unchanged. */
export function same(...names: string[]): Columns {
  return Object.fromEntries(names.map((name) => [name, name]));
}

export const SUMMED: Columns = Object.fromEntries(SUM_NAMES.map((name) => [name, `sum(${name})`]));
export const SUMMED_LIST = selectList(SUMMED);

/** The R points that the network took, over a group of rows. Null where nothing was scored. */
export const NETWORK_COST =
  'sum(lossCostSum + discardCostSum + delayCostSum) / nullIf(sum(scoredMs), 0)';

/** Over one direction's rows. Less is a silent caller passing through, not a fault of the cell. */
export const OFTEN_SILENT = 'sum(silentMs) > 0.1 * sum(speechMs)';

/** The width of a bar in a MOS distribution. It is part of the stored format. */
export const MOS_STEP = 0.25;

/** Begins the name under which rollups keep speech that is known only by its base station. */
export const BASE_STATION_MARK = '@';
