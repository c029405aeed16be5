import { emptyFlow, emptyTunnel, FLOW, TUNNEL } from './flow-reader.ts';
import type {
  MediaSummary,
  ReceiverReport,
  RunningState,
} from './generated/cellmos/v1/messages_pb.ts';
import type { Fields, Wire } from './wire.ts';

const emptyState = (): RunningState => ({
  $typeName: 'cellmos.v1.RunningState',
  jitterMs: 0,
  queuedMs: 0,
  packetTicks: 0,
});
const STATE: Fields<RunningState> = {
  1: (wire, state) => (state.jitterMs = wire.double()),
  2: (wire, state) => (state.queuedMs = wire.double()),
  3: (wire, state) => (state.packetTicks = wire.uint32()),
};

const emptyReport = (): ReceiverReport => ({
  $typeName: 'cellmos.v1.ReceiverReport',
  timeUs: 0,
  intervalMs: 0,
  expected: 0,
  lost: 0,
  upstreamLost: 0,
  jitterMs: undefined,
  stalled: false,
  discarded: undefined,
});
const REPORT: Fields<ReceiverReport> = {
  1: (wire, report) => (report.timeUs = wire.double()),
  2: (wire, report) => (report.intervalMs = wire.uint32()),
  3: (wire, report) => (report.expected = wire.uint32()),
  4: (wire, report) => (report.lost = wire.sint32()),
  5: (wire, report) => (report.upstreamLost = wire.uint32()),
  6: (wire, report) => (report.jitterMs = wire.float()),
  7: (wire, report) => (report.stalled = wire.bool()),
  8: (wire, report) => (report.discarded = wire.uint32()),
};

const NO_BYTES = new Uint8Array();

const emptySummary = (): MediaSummary => ({
  $typeName: 'cellmos.v1.MediaSummary',
  probeId: '',
  position: 0,
  flow: undefined,
  ssrc: 0,
  startUs: 0,
  endUs: 0,
  timing: NO_BYTES,
  state: undefined,
  duplicates: 0,
  payloadType: 0,
  codec: '',
  codecSource: 0,
  clockHz: 0,
  dscp: 0,
  tunnel: undefined,
  tunnelDirection: 0,
  senderRttMs: undefined,
  receiverRttMs: undefined,
  reports: [],
  onwardLoss: undefined,
  captureLoss: 0,
  reverseQuietMs: 0,
});
const SUMMARY: Fields<MediaSummary> = {
  1: (wire, summary) => (summary.probeId = wire.string()),
  2: (wire, summary) => (summary.position = wire.int32()),
  3: (wire, summary) => wire.message(FLOW, (summary.flow ??= emptyFlow())),
  4: (wire, summary) => (summary.ssrc = wire.fixed32()),
  5: (wire, summary) => (summary.startUs = wire.double()),
  6: (wire, summary) => (summary.endUs = wire.double()),
  7: (wire, summary) => (summary.timing = wire.bytes()),
  8: (wire, summary) => wire.message(STATE, (summary.state ??= emptyState())),
  9: (wire, summary) => (summary.duplicates = wire.uint32()),
  10: (wire, summary) => (summary.payloadType = wire.uint32()),
  11: (wire, summary) => (summary.codec = wire.string()),
  12: (wire, summary) => (summary.codecSource = wire.int32()),
  13: (wire, summary) => (summary.clockHz = wire.uint32()),
  14: (wire, summary) => (summary.dscp = wire.uint32()),
  15: (wire, summary) => wire.message(TUNNEL, (summary.tunnel ??= emptyTunnel())),
  16: (wire, summary) => (summary.tunnelDirection = wire.int32()),
  17: (wire, summary) => (summary.senderRttMs = wire.float()),
  18: (wire, summary) => (summary.receiverRttMs = wire.float()),
  19: (wire, summary) => summary.reports.push(wire.message(REPORT, emptyReport())),
  20: (wire, summary) => (summary.onwardLoss = wire.float()),
  21: (wire, summary) => (summary.captureLoss = wire.double()),
  22: (wire, summary) => (summary.reverseQuietMs = wire.uint32()),
};

export const readSummary = (wire: Wire): MediaSummary => wire.message(SUMMARY, emptySummary());
