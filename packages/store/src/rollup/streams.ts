import { type Columns, same, selectList, SUMMED } from '../sums.ts';
import { CHANGED_STREAMS } from './changes.ts';
import { delayWeight, streamMeasures } from './measures.ts';
import { replaceRows } from './replace.ts';

/** A probe that saw less of a stream than this share of the best view is not considered. */
const MIN_COVERAGE = 0.9;

const KEY = ['hourUs', 'callKey', 'streamId', 'probeId'];
const ACROSS_PROBES = 'OVER (PARTITION BY hourUs, callKey, streamId)';

const commonest = (column: string, weight: string): string =>
  `arrayElementOrNull(topKWeighted(1)(${column}, toUInt64(${weight})), 1)`;

const TOTALS: Columns = {
  ...same(...KEY),
  startUs: 'min(startUs)',
  endUs: 'max(endUs)',
  src: 'any(src)',
  srcPort: 'any(srcPort)',
  dst: 'any(dst)',
  dstPort: 'any(dstPort)',
  ssrc: 'any(ssrc)',
  talker: 'argMax(talker, startUs)',
  codec: commonest('codec', 'packets + 1'),
  codecs: 'groupUniqArray(codec)',
  codecSource: 'argMax(codecSource, (isNotNull(codec), startUs))',
  modeKbps: commonest('modeKbps', 'speechMs + 1'),
  band: 'argMax(band, (scoredMs, startUs))',
  delayBasis: `ifNull(${commonest('delayBasis', 'speechMs + 1')}, 'assumed')`,
  faults: 'groupUniqArrayArray(faults)',
  packets: 'sum(packets)',
  duplicates: 'sum(duplicates)',
  captureLost: 'sum(captureLost)',
  handoverLoss: `groupArrayArray(arrayMap(
    link -> (assumeNotNull(link.handover.from), assumeNotNull(link.handover.to), link.expected, link.lost),
    arrayFilter(
      link -> isNotNull(link.handover.from) AND isNotNull(link.handover.to) AND NOT link.silent, links)))`,
  jitterMaxMs: 'max(jitterMaxMs)',
  delaySum: `sum(delayMs * ${delayWeight('speechMs')})`,
  delayWeight: `sum(${delayWeight('speechMs')})`,
  ...SUMMED,
};

/** For how long a probe saw one direction's link, and the share that it saw lost there. */
function linkView(direction: string): Columns {
  const isOurs = `(link.direction = '${direction}')`;
  const total = (field: string): string =>
    `sum(arraySum(link -> link.${field} * ${isOurs}, links))`;
  return {
    [`${direction}Us`]: `sumIf(endUs - startUs + 1, arrayExists(link -> ${isOurs}, links))`,
    [`${direction}Loss`]: `${total('lost')} / greatest(${total('expected')}, 1)`,
  };
}

const VIEWS: Columns = {
  streamUs: 'sum(endUs - startUs + 1)',
  streamLoss: 'sum(lost) / greatest(sum(expected), 1)',
  ...linkView('uplink'),
  ...linkView('downlink'),
};

/**
 * The probe nearest to a radio link shows the least loss on it. Any other adds the network between
 * the two to the uplink, or fails to take it off the receiver's report of the downlink.
 */
const isChosen = (role: string): string => `
  probeId = argMin(probeId, (${role}Us < ${MIN_COVERAGE} * ${role}BestUs, ${role}Loss, -${role}Us,
    probeId)) ${ACROSS_PROBES}`;

const WINDOWS = streamMeasures(
  `endUs, src, srcPort, dst, dstPort, ssrc, talker, codec, codecSource, modeKbps,
   score.band AS band, delayBasis, delayMs, faults, packets, duplicates, captureLost,
   jitterMaxMs, links`,
  CHANGED_STREAMS,
);

/** Each changed stream's totals for an hour at each probe, and which probe counts. */
export const ROLL_UP_STREAMS = replaceRows({
  table: 'streams',
  key: KEY,
  scope: CHANGED_STREAMS,
  columns: {
    ...same(...Object.keys(TOTALS)),
    countsForStream: isChosen('stream'),
    countsForUplink: isChosen('uplink'),
    countsForDownlink: isChosen('downlink'),
  },
  from: `FROM (
    SELECT *, max(streamUs) ${ACROSS_PROBES} AS streamBestUs,
      max(uplinkUs) ${ACROSS_PROBES} AS uplinkBestUs,
      max(downlinkUs) ${ACROSS_PROBES} AS downlinkBestUs
    FROM (
      SELECT ${selectList({ ...TOTALS, ...VIEWS })} FROM (${WINDOWS}) GROUP BY ${KEY.join(', ')}))`,
});
