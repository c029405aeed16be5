import type { CallRecord, CallSide, Handover, LadderStep } from '@cellmos/scoring';
import type { LinkWindow, Score, StreamWindow } from '@cellmos/scoring';
import type { RowBinary } from './row-binary.ts';

// The numbers of the tables' enums.
const BANDS = { narrowband: 1, wideband: 2, fullband: 3 };
const DIRECTIONS = { uplink: 1, downlink: 2 };
const SIDES = { caller: 1, callee: 2 };
const ACCESSES = { lte: 1, nr: 2, umts: 3, gsm: 4, radio: 5, wifi: 6, fixed: 7 };
const MOBILITIES = { fixed: 1, stationary: 2, moving: 3 };
const SOURCES = { rtp: 1, rtcp: 2, 'rtcp-xr': 3 };
const CODEC_SOURCES = { sdp: 1, 'payload-type': 2, inferred: 3, unknown: 4 };
const PRIORITY_BASES = { bitstream: 1, 'frame-kind': 2 };
const DELAY_BASES = { measured: 1, 'partly-assumed': 2, assumed: 3 };

/** Each must write the type that its column has in the table, and a tuple in its order there. */
type Writers<Row> = Record<keyof Row, (row: RowBinary, value: Row) => unknown>;

const writeText = (row: RowBinary, text: string): void => row.text(text);

function writeScore(row: RowBinary, score: Score | null): void {
  row.uint8(score ? BANDS[score.band] : 0);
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
  row.uint8(DIRECTIONS[link.direction]);
  if (row.has(link.side)) row.uint8(SIDES[link.side]);
  row.textOrNull(link.cell);
  row.textOrNull(link.baseStation);
  row.uint8(ACCESSES[link.access]);
  row.uint8(MOBILITIES[link.mobility]);
  row.uint8(link.handover ? 1 : 0);
  row.textOrNull(link.handover?.from ?? null);
  row.textOrNull(link.handover?.to ?? null);
  row.uint8(SOURCES[link.source]);
  row.uint8(link.silent ? 1 : 0);
  row.int32(link.expected);
  row.int32(link.lost);
  if (row.has(link.discarded)) row.int32(link.discarded);
  row.float32(link.speechMs);
  row.float32OrNull(link.jitterMs);
  row.float32OrNull(link.legRttMs);
  writeScore(row, link.score);
}

/** The Call-ID is kept with the call. */
const OF_WINDOW: Writers<Omit<StreamWindow, 'callId'>> = {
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
  talker: (row, { talker }) => row.has(talker) && row.uint8(SIDES[talker]),
  codec: (row, { codec }) => row.textOrNull(codec),
  codecSource: (row, { codecSource }) => row.uint8(CODEC_SOURCES[codecSource]),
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
  priorityBasis: (row, { priorityBasis }) =>
    row.has(priorityBasis) && row.uint8(PRIORITY_BASES[priorityBasis]),
  longestGapMs: (row, { longestGapMs }) => row.float32(longestGapMs),
  onwardLossPercent: (row, { onwardLossPercent }) => row.float32OrNull(onwardLossPercent),
  rttMs: (row, { rttMs }) => row.float32OrNull(rttMs),
  delayMs: (row, { delayMs }) => row.float32(delayMs),
  delayBasis: (row, { delayBasis }) => row.uint8(DELAY_BASES[delayBasis]),
  score: (row, { score }) => writeScore(row, score),
  faults: (row, { faults }) => row.array(faults, writeText),
  links: (row, { links }) => row.array(links, writeLink),
  timing: (row, { timing }) => row.bytes(timing),
};

function writeSide(row: RowBinary, side: CallSide): void {
  row.textOrNull(side.identity);
  row.text(side.access);
  row.uint8(side.accessAssumed ? 1 : 0);
  row.text(side.mobility);
  row.array(side.cells, writeText);
}

function writeHandover(row: RowBinary, handover: Handover): void {
  row.text(handover.side);
  row.int64(handover.atUs);
  row.float64(handover.uncertaintyMs);
  row.text(handover.locatedBy);
  row.textOrNull(handover.from);
  row.textOrNull(handover.to);
  row.textOrNull(handover.fromBaseStation);
  row.textOrNull(handover.toBaseStation);
  if (row.has(handover.gapMs)) row.float64(handover.gapMs);
}

function writeStep(row: RowBinary, step: LadderStep): void {
  row.int64(step.timeUs);
  row.text(step.src);
  row.int16(step.srcPort);
  row.text(step.dst);
  row.int16(step.dstPort);
  row.text(step.callId);
  row.text(step.label);
  row.text(step.method);
  row.uint8(step.hasSdp ? 1 : 0);
  row.textOrNull(step.cell);
}

const OF_CALL: Writers<CallRecord> = {
  callKey: (row, { callKey }) => row.text(callKey),
  revision: (row, { revision }) => row.int64(revision),
  callId: (row, { callId }) => row.text(callId),
  legs: (row, { legs }) => row.array(legs, writeText),
  startUs: (row, { startUs }) => row.int64(startUs),
  answerUs: (row, { answerUs }) => row.has(answerUs) && row.int64(answerUs),
  endUs: (row, { endUs }) => row.has(endUs) && row.int64(endUs),
  lastEventUs: (row, { lastEventUs }) => row.int64(lastEventUs),
  outcome: (row, { outcome }) => row.text(outcome),
  setupMs: (row, { setupMs }) => row.has(setupMs) && row.float64(setupMs),
  releaseCause: (row, { releaseCause }) => row.textOrNull(releaseCause),
  mobility: (row, { mobility }) => row.text(mobility),
  caller: (row, { caller }) => writeSide(row, caller),
  callee: (row, { callee }) => writeSide(row, callee),
  handovers: (row, { handovers }) => row.array(handovers, writeHandover),
  faults: (row, { faults }) => row.array(faults, writeText),
  ladder: (row, { ladder }) => row.array(ladder, writeStep),
};

export const WINDOW_COLUMNS = Object.keys(OF_WINDOW);
export const CALL_COLUMNS = Object.keys(OF_CALL);
const WINDOW_WRITERS = Object.values(OF_WINDOW);
const CALL_WRITERS = Object.values(OF_CALL);

/** JSON would cost more than scoring it. */
export function writeWindow(row: RowBinary, window: StreamWindow): void {
  for (const write of WINDOW_WRITERS) write(row, window);
}

export function writeCall(row: RowBinary, call: CallRecord): void {
  for (const write of CALL_WRITERS) write(row, call);
}
