import type { Database } from '../database.ts';
import { ceilTo, DAY_US, HOUR_US } from '../periods.ts';
import { MOS_STEP, NETWORK_COST, OFTEN_SILENT, SUMMED_LIST } from '../sums.ts';
import type { CellSums } from './periods.ts';
import { periodsForTotals, periodsForTrend, type Range } from './range.ts';

/** A week, and the day that a zone's offset may add to it. */
const HEAT_MAP_US = 8 * DAY_US;

export interface CellProfile {
  mosDistribution: { fromMos: number; toMos: number; uplinkMs: number; downlinkMs: number }[];
  codecs: { codec: string | null; speechMs: number }[];
  hours: { timeUs: number; networkCost: number | null; silent: boolean }[];
}

interface Mix {
  direction: string;
  mosMs: Record<string, number>;
  codecMs: Record<string, number>;
}

function toDistribution(mixes: Mix[]): CellProfile['mosDistribution'] {
  if (!mixes.some(({ mosMs }) => Object.values(mosMs).some((ms) => ms > 0))) return [];
  const timeIn = (direction: string, step: number): number =>
    mixes
      .filter((mix) => mix.direction === direction)
      .reduce((ms, { mosMs }) => ms + (mosMs[step] ?? 0), 0);
  return Array.from({ length: 3.5 / MOS_STEP }, (_, index) => {
    const step = index + 1 / MOS_STEP;
    return {
      fromMos: step * MOS_STEP,
      toMos: (step + 1) * MOS_STEP,
      uplinkMs: timeIn('uplink', step),
      downlinkMs: timeIn('downlink', step),
    };
  });
}

function toCodecs(mixes: Mix[]): CellProfile['codecs'] {
  const totals = new Map<string, number>();
  for (const [codec, ms] of mixes.flatMap((mix) => Object.entries(mix.codecMs))) {
    if (ms > 0) totals.set(codec, (totals.get(codec) ?? 0) + ms);
  }
  return [...totals]
    .map(([codec, speechMs]) => ({ codec: codec || null, speechMs }))
    .sort((a, b) => b.speechMs - a.speechMs);
}

/** A cell's sums, read together with the maps beside them. */
export function mixedSums(
  database: Database,
  cell: string,
  range: Range,
): Promise<(CellSums & Mix)[]> {
  const periods = periodsForTotals(range, 'with base stations');
  return database.select(
    `SELECT cell, direction, mobility, ${SUMMED_LIST}, sumMap(mosMs) AS mosMs, sumMap(codecMs) AS codecMs
     FROM periods FINAL WHERE ${periods.sql} AND cell = {cell:String}
     GROUP BY cell, direction, mobility`,
    { ...periods.bindings, cell },
  );
}

export async function cellProfile(
  database: Database,
  cell: string,
  mixing: Promise<Mix[]>,
  range: Range,
): Promise<CellProfile> {
  const toUs = ceilTo(range.toUs, HOUR_US);
  const week = periodsForTrend(
    { fromUs: Math.max(0, toUs - HEAT_MAP_US), toUs, bucketMs: HOUR_US / 1000 },
    'with base stations',
  );
  const timing = database.select<CellProfile['hours'][number]>(
    `SELECT startUs AS timeUs, round(max(cost), 4) AS networkCost, toBool(max(quiet)) AS silent
     FROM (
       SELECT startUs, ${NETWORK_COST} AS cost, ${OFTEN_SILENT} AS quiet FROM periods FINAL
       WHERE ${week.sql} AND cell = {cell:String} GROUP BY startUs, direction)
     GROUP BY startUs ORDER BY startUs`,
    { ...week.bindings, cell },
  );
  const [mixes, hours] = await Promise.all([mixing, timing]);
  return { mosDistribution: toDistribution(mixes), codecs: toCodecs(mixes), hours };
}
