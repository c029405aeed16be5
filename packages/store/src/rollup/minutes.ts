// Each minute of each stream and link, so that a long call's windows need not be read again.
import { ORDINARY_LEG_RTT_MS } from '@cellmos/diagnosis';
import { MINUTE_US } from '../periods.ts';
import { type Columns, same } from '../sums.ts';
import { WRITTEN_MINUTES } from './changes.ts';
import { delayWeight, LINK_FIGURES, PLACE_OF_LINK, radioLinks } from './measures.ts';
import { STREAM_FIGURES, sumsOf } from './measures.ts';
import { type Replacement, replaceRows } from './replace.ts';

type Fresh = Pick<Replacement, 'columns' | 'from'>;

/** Windows that differ in one of `traits` are summed apart. */
function byMinute(traits: Columns, totals: Columns, from: string): Fresh {
  const all = Object.values(traits).join(', ');
  return {
    columns: {
      ...same('minuteUs', 'streamKey'),
      variant: `sipHash64((${all}))`,
      ...traits,
      ...totals,
    },
    from: `${from} GROUP BY minuteUs, streamKey, ${all}`,
  };
}

const intoMinutes = (table: string, fresh: Fresh): string =>
  replaceRows({
    table,
    key: ['minuteUs', 'streamKey', 'variant'],
    scope: WRITTEN_MINUTES,
    ...fresh,
  });

function sumsEitherWay(figures: typeof LINK_FIGURES, moving: string): Columns {
  const { rSum, mosSum } = sumsOf(figures, 'true');
  return { ...sumsOf(figures, moving), rMovingSum: rSum, mosMovingSum: mosSum };
}

function linkView(direction: string): Columns {
  const total = (field: string): string =>
    `sum(arraySum((count, way) -> count * (way = '${direction}'), links.${field}, links.direction))`;
  return {
    [`${direction}Us`]: `sumIf(endUs - startUs + 1, arrayExists(way -> way = '${direction}', links.direction))`,
    [`${direction}Expected`]: total('expected'),
    [`${direction}Lost`]: total('lost'),
  };
}

const HANDOVER_LOSS = `arrayFilter(
  (link, silent) -> link.1 != '' AND link.2 != '' AND NOT silent,
  arrayMap((source, target, expected, lost) -> (ifNull(source, ''), ifNull(target, ''), expected, lost),
    links.handover.from, links.handover.to, links.expected, links.lost),
  links.silent)`;

const STREAM_MINUTES = byMinute(
  {
    ...same('callKey', 'probeId', 'talker', 'codec', 'codecSource', 'modeKbps', 'delayBasis'),
    band: 'score.band',
  },
  {
    ...Object.fromEntries(
      ['streamId', 'src', 'srcPort', 'dst', 'dstPort', 'ssrc'].map((name) => [
        name,
        `any(${name})`,
      ]),
    ),
    startUs: 'min(startUs)',
    endUs: 'max(endUs)',
    faults: 'arrayDistinct(groupArrayArray(faults))',
    windows: 'count()',
    packets: 'sum(packets)',
    duplicates: 'sum(duplicates)',
    captureLost: 'sum(captureLost)',
    jitterMaxMs: 'max(jitterMaxMs)',
    handoverLoss: `groupArrayArray(${HANDOVER_LOSS})`,
    delaySum: `sum(delayMs * ${delayWeight('speechMs')})`,
    delayWeight: `sum(${delayWeight('speechMs')})`,
    streamUs: 'sum(endUs - startUs + 1)',
    ...linkView('uplink'),
    ...linkView('downlink'),
    ...sumsEitherWay(STREAM_FIGURES, 'false'),
  },
  `FROM windows FINAL WHERE ${WRITTEN_MINUTES}`,
);

export const ROLL_UP_STREAM_MINUTES = intoMinutes('stream_minutes', STREAM_MINUTES);

const LEG_MS = 'ifNull(link.legRttMs, 0)';
const OWN_DELAY_SHARE = `(${LEG_MS} > ${ORDINARY_LEG_RTT_MS}) * ${LEG_MS}
  / greatest(ifNull(rttMs, 0), ${LEG_MS}, 1)`;
const UPSTREAM_JITTER_MS = "(link.source != 'rtp') * ifNull(jitterMeanMs, 0)";

/** Of the window in which most was missing, and the earliest of equals. */
const worst = (column: string): string =>
  `argMax(${column}, (link.lost + ifNull(link.discarded, 0)) * ${MINUTE_US} - (startUs - minuteUs))`;

const LINK_TRAITS: Columns = {
  ...same('callKey', 'probeId'),
  cell: PLACE_OF_LINK,
  side: 'link.side',
  direction: 'link.direction',
  fromCell: "ifNull(link.handover.from, '')",
  toCell: "ifNull(link.handover.to, '')",
};

/** `CallSample` says what those that follow the sums mean. */
const LINK_TOTALS: Columns = {
  firstUs: 'min(startUs)',
  lastUs: 'max(startUs)',
  ...sumsEitherWay(LINK_FIGURES, "link.mobility = 'moving'"),
  unclaimedStream: "anyIf(streamId, callKey = '')",
  baseStation: "ifNull(argMin(link.baseStation, startUs), '')",
  ownDelayCostSum: `sum(
    (link.score.band != '') * toFloat64(link.speechMs) * link.score.delayCost * ${OWN_DELAY_SHARE})`,
  ownJitterSumMs: `sum(sqrt(greatest(
    pow(ifNull(link.jitterMs, 0), 2) - pow(${UPSTREAM_JITTER_MS}, 2), 0)))`,
  jitterWindows: 'count(link.jitterMs)',
  rttSumMs: `sum(${LEG_MS})`,
  rttWindows: 'count(link.legRttMs)',
  worstUs: worst('startUs'),
  worstExpected: worst('link.expected'),
  worstLost: worst('link.lost'),
  worstDiscarded: worst('ifNull(link.discarded, 0)'),
  packetMs: 'max(packetMs)',
  longestGapMs: "max(if(link.source = 'rtp' AND NOT link.silent, longestGapMs, 0))",
};

/** The rows of `link_minutes` for the windows in `scope`. */
export const linkMinutes = (scope: string): Fresh =>
  byMinute(LINK_TRAITS, LINK_TOTALS, `${radioLinks(scope)} AND ${PLACE_OF_LINK} != ''`);

export const ROLL_UP_LINK_MINUTES = intoMinutes('link_minutes', linkMinutes(WRITTEN_MINUTES));
