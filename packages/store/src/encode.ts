import type { CallRecord, LinkWindow, Score, StreamWindow } from '@cellmos/scoring';
import type { RowBinary } from './row-binary.ts';

/** This and `writeLink` follow the order of their tuples in the table. */
function writeScore(row: RowBinary, score: Score | null): void {
  row.text(score?.band ?? '');
  row.float32(score?.r ?? 0);
  row.float32(score?.mos ?? 0);
  row.float32(score?.rMoving ?? 0);
  row.float32(score?.mosMoving ?? 0);
  row.float32(score?.rNetwork ?? 0);
  row.float32(score?.mosNetwork ?? 0);
  row.float32(score?.codecCost ?? 0);
  row.float32(score?.lossCost ?? 0);
  row.float32(score?.discardCost ?? 0);
  row.float32(score?.delayCost ?? 0);
}

function writeLink(row: RowBinary, link: LinkWindow): void {
  row.text(link.direction);
  row.textOrNull(link.side);
  row.textOrNull(link.cell);
  row.textOrNull(link.baseStation);
  row.text(link.access);
  row.text(link.mobility);
  row.uint8(link.handover ? 1 : 0);
  row.textOrNull(link.handover?.from ?? null);
  row.textOrNull(link.handover?.to ?? null);
  row.text(link.source);
  row.uint8(link.silent ? 1 : 0);
  row.int32(link.expected);
  row.int32(link.lost);
  if (row.has(link.discarded)) row.int32(link.discarded);
  row.float32(link.speechMs);
  row.float32OrNull(link.jitterMs);
  row.float32OrNull(link.legRttMs);
  writeScore(row, link.score);
}

/** Each must write the type that its column has in the table. */
const COLUMNS: Record<keyof StreamWindow, (row: RowBinary, window: StreamWindow) => unknown> = {
  probeId: (row, { probeId }) => row.text(probeId),
  streamId: (row, { streamId }) => row.text(streamId),
  startUs: (row, { startUs }) => row.int64(startUs),
  endUs: (row, { endUs }) => row.int64(endUs),
  src: (row, { src }) => row.text(src),
  srcPort: (row, { srcPort }) => row.int16(srcPort),
  dst: (row, { dst }) => row.text(dst),
  dstPort: (row, { dstPort }) => row.int16(dstPort),
  ssrc: (row, { ssrc }) => row.int32(ssrc),
  callKey: (row, { callKey }) => row.text(callKey ?? ''),
  callId: (row, { callId }) => row.textOrNull(callId),
  talker: (row, { talker }) => row.textOrNull(talker),
  codec: (row, { codec }) => row.textOrNull(codec),
  codecSource: (row, { codecSource }) => row.text(codecSource),
  modeKbps: (row, { modeKbps }) => row.has(modeKbps) && row.float64(modeKbps),
  clockHz: (row, { clockHz }) => row.float64(clockHz),
  packetMs: (row, { packetMs }) => row.float32(packetMs),
  dscp: (row, { dscp }) => row.int16(dscp),
  packets: (row, { packets }) => row.int32(packets),
  lost: (row, { lost }) => row.int32(lost),
  captureLost: (row, { captureLost }) => row.int32(captureLost),
  duplicates: (row, { duplicates }) => row.int32(duplicates),
  reordered: (row, { reordered }) => row.int32(reordered),
  discarded: (row, { discarded }) => row.int32(discarded),
  speechMs: (row, { speechMs }) => row.float32(speechMs),
  jitterSamples: (row, { jitterSamples }) => row.int32(jitterSamples),
  jitterMeanMs: (row, { jitterMeanMs }) => row.float32OrNull(jitterMeanMs),
  jitterMaxMs: (row, { jitterMaxMs }) => row.float32OrNull(jitterMaxMs),
  burstRatio: (row, { burstRatio }) => row.float32OrNull(burstRatio),
  bursts: (row, { bursts }) => row.int32(bursts),
  burstPackets: (row, { burstPackets }) => row.int32(burstPackets),
  burstLost: (row, { burstLost }) => row.int32(burstLost),
  priorityExpected: (row, { priorityExpected }) => row.float32(priorityExpected),
  priorityLost: (row, { priorityLost }) => row.float32(priorityLost),
  priorityBasis: (row, { priorityBasis }) => row.textOrNull(priorityBasis),
  longestGapMs: (row, { longestGapMs }) => row.float32(longestGapMs),
  onwardLossPercent: (row, { onwardLossPercent }) => row.float32OrNull(onwardLossPercent),
  rttMs: (row, { rttMs }) => row.float32OrNull(rttMs),
  delayMs: (row, { delayMs }) => row.float32(delayMs),
  delayBasis: (row, { delayBasis }) => row.text(delayBasis),
  score: (row, { score }) => writeScore(row, score),
  faults: (row, { faults }) => {
    row.count(faults.length);
    for (const fault of faults) row.text(fault);
  },
  links: (row, { links }) => {
    row.count(links.length);
    for (const link of links) writeLink(row, link);
  },
  timing: (row, { timing }) => row.bytes(timing),
};
const WRITERS = Object.values(COLUMNS);

export const WINDOW_COLUMNS = Object.keys(COLUMNS);

/** Windows are nearly all of the rows, and JSON would cost more than scoring them. */
export function writeWindow(row: RowBinary, window: StreamWindow): void {
  for (const write of WRITERS) write(row, window);
}

const roundOrNull = (value: number | null): number | null =>
  value === null ? null : Math.round(value);

/** Times are rounded, since their columns are whole. */
export function encodeCall(call: CallRecord): string {
  return JSON.stringify({
    ...call,
    startUs: Math.round(call.startUs),
    answerUs: roundOrNull(call.answerUs),
    endUs: roundOrNull(call.endUs),
    lastEventUs: Math.round(call.lastEventUs),
    handovers: call.handovers.map((change) => ({ ...change, atUs: Math.round(change.atUs) })),
    ladder: call.ladder.map((step) => ({ ...step, timeUs: Math.round(step.timeUs) })),
  });
}
