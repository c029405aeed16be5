// Which probe counts, where several see a stream.
import { type Columns } from '../sums.ts';

/** A probe that saw less of a stream than this share of the best view is not considered. */
const MIN_COVERAGE = 0.9;
/** Probes' clocks may differ by 10 s, and their windows by 5 s more. */
const SKEW_US = 15_000_000;

const ROLES = ['stream', 'uplink', 'downlink'];
const ACROSS_PROBES = 'OVER (PARTITION BY hourUs, callKey, streamKey)';

/** Over rows of `stream_minutes`: for how long a probe saw each role, and the share lost there. */
export const VIEWS: Columns = Object.fromEntries(
  ROLES.flatMap((role) => {
    const [lost, expected] =
      role === 'stream' ? ['lost', 'expected'] : [`${role}Lost`, `${role}Expected`];
    return [
      [`${role}Us`, `sum(${role}Us)`],
      [`${role}Loss`, `sum(${lost}) / greatest(sum(${expected}), 1)`],
    ];
  }),
);

export const BEST_VIEWS: Columns = Object.fromEntries(
  ROLES.map((role) => [`${role}BestUs`, `max(${role}Us) ${ACROSS_PROBES}`]),
);

/**
 * The probe nearest to a radio link shows the least loss on it. Any other adds the network between
 * the two to the uplink, or fails to take it off the receiver's report of the downlink.
 */
export const isChosen = (role: string): string => `
  probeId = argMin(probeId, (${role}Us < ${MIN_COVERAGE} * ${role}BestUs, ${role}Loss, -${role}Us,
    probeId)) ${ACROSS_PROBES}`;

/** Leaves out the probes that lost the choice for `role`. The statement must bind `hoursUs`. */
export function atCountedProbe(role: string): string {
  const key = 'hourUs, callKey, streamKey, probeId';
  // The inner set is usually empty, which spares reading the hours with FINAL.
  return `(${key}, toString(${role})) NOT IN (
    SELECT ${key}, arrayJoin([
      if(countsForStream, '', 'stream'),
      if(countsForUplink, '', 'uplink'),
      if(countsForDownlink, '', 'downlink')]) AS role
    FROM streams FINAL WHERE role != '' AND (${key}) IN (
      SELECT ${key} FROM streams WHERE hourUs IN {hoursUs:Array(Int64)}
        AND NOT (gone OR countsForStream AND countsForUplink AND countsForDownlink)))`;
}

const NEARBY = `
  startUs >= {fromUs:Int64} - ${SKEW_US} AND startUs < {toUs:Int64} + ${SKEW_US}
  AND minuteUs IN {nearbyMinutesUs:Array(Int64)}`;

/** The streams that several probes saw at about the time from the bound `fromUs` to `toUs`. */
export const SHARED_STREAMS = `
  SELECT streamKey FROM windows WHERE ${NEARBY} GROUP BY streamKey
  HAVING min(cityHash64(probeId)) != max(cityHash64(probeId))`;

/** Before the choice has been made, the first probe by id stands in. */
export const AT_FIRST_PROBE = `(streamKey, probeId) NOT IN (
  SELECT streamKey, arrayJoin(arrayPopFront(arraySort(groupUniqArray(probeId)))) FROM windows
  WHERE ${NEARBY} AND streamKey IN (${SHARED_STREAMS}) GROUP BY streamKey)`;

/** The times that these two look at, for a period that begins at `startUs`. */
export const nearbyUs = (startUs: number): number[] => [startUs - SKEW_US, startUs + SKEW_US];
