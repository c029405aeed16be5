export const SECOND_US = 1_000_000;
export const MINUTE_US = 60 * SECOND_US;
export const HOUR_US = 60 * MINUTE_US;
export const DAY_US = 24 * HOUR_US;

/** A rollup's step, and the span by which its rows are grouped on disk. */
export interface Tier {
  periodUs: number;
  parentUs: number;
}

export const FINEST_TIER: Tier = { periodUs: 5 * SECOND_US, parentUs: MINUTE_US };

/** Each tier is summed from the one before. They are part of the stored format. */
export const TIERS: readonly Tier[] = [
  FINEST_TIER,
  { periodUs: MINUTE_US, parentUs: 10 * MINUTE_US },
  { periodUs: 10 * MINUTE_US, parentUs: HOUR_US },
  { periodUs: HOUR_US, parentUs: DAY_US },
  { periodUs: DAY_US, parentUs: DAY_US },
];

export const floorTo = (timeUs: number, stepUs: number): number => timeUs - (timeUs % stepUs);
export const ceilTo = (timeUs: number, stepUs: number): number =>
  floorTo(timeUs + stepUs - 1, stepUs);

/** The starts of the periods that hold these times, each once. */
export function periodsOf(timesUs: readonly number[], stepUs: number): number[] {
  return [...new Set(timesUs.map((timeUs) => floorTo(timeUs, stepUs)))];
}
