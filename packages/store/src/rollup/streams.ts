import { type Columns, same, selectList } from '../sums.ts';
import { CALLS_OF_CHANGED_STREAMS, CHANGED_STREAM_MINUTES, CHANGED_STREAMS } from './changes.ts';
import { movers, summedAsMoved } from './movers.ts';
import { BEST_VIEWS, isChosen, VIEWS } from './probes.ts';
import { replaceRows } from './replace.ts';

const KEY = ['hourUs', 'callKey', 'streamKey', 'probeId'];

/** Of the values that are not null. `topKWeighted` would take as long as all else here. */
function commonest(column: string, weight: string): string {
  const values = `groupArray(${column})`;
  const weights = `groupArrayIf(${weight} + windows, isNotNull(${column}))`;
  return `arrayElementOrNull(arraySort(
    one -> -arraySum((other, weight) -> weight * (other = one), ${values}, ${weights}),
    arraySort(arrayDistinct(${values}))), 1)`;
}

const TOTALS: Columns = {
  ...same(...KEY),
  streamId: 'any(streamId)',
  startUs: 'min(startUs)',
  endUs: 'max(endUs)',
  src: 'any(src)',
  srcPort: 'any(srcPort)',
  dst: 'any(dst)',
  dstPort: 'any(dstPort)',
  ssrc: 'any(ssrc)',
  talker: 'argMax(talker, endUs)',
  codec: commonest('codec', 'packets'),
  codecs: 'arrayDistinct(groupArray(codec))',
  codecSource: 'argMax(codecSource, bitShiftLeft(toInt64(isNotNull(codec)), 62) + endUs)',
  modeKbps: commonest('modeKbps', 'speechMs'),
  band: 'argMax(band, scoredMs)',
  delayBasis: `ifNull(${commonest('delayBasis', 'speechMs')}, 'assumed')`,
  faults: 'arrayDistinct(groupArrayArray(faults))',
  packets: 'sum(packets)',
  duplicates: 'sum(duplicates)',
  captureLost: 'sum(captureLost)',
  handoverLoss: 'groupArrayArray(handoverLoss)',
  jitterMaxMs: 'max(jitterMaxMs)',
  delaySum: 'sum(delaySum)',
  delayWeight: 'sum(delayWeight)',
  ...summedAsMoved(`(callKey, 'call') IN ${movers(CALLS_OF_CHANGED_STREAMS)}`),
};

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
    SELECT *, ${selectList(BEST_VIEWS)} FROM (
      SELECT ${selectList({ ...TOTALS, ...VIEWS })} FROM stream_minutes FINAL
      WHERE ${CHANGED_STREAM_MINUTES} GROUP BY ${KEY.join(', ')}))`,
});
