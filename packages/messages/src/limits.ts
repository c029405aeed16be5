// What a message from the wire must satisfy. Beyond here, its types are trusted.
import { MessageError } from './batch.ts';
import type { CallEvent, Flow, Heartbeat } from './generated/cellmos/v1/messages_pb.ts';
import type { MediaSummary } from './generated/cellmos/v1/messages_pb.ts';

/** The year 2100. */
export const MAX_TIME_US = 4_102_444_800_000_000;
export const MAX_SPAN_MS = 3_600_000;
export const MAX_NAME_LENGTH = 200;
/** Loss is put down to the capture only with this many packets missing at the probe. */
export const MIN_CAPTURE_LOSS_PACKETS = 10;
const MAX_COUNT = 2 ** 31 - 1;
const MAX_MS = 1e12;
const MAX_REPORTS = 10_000;
const MAX_SOURCES = 1000;

function within(name: string, value: number | undefined, min: number, max: number): void {
  if (value === undefined || (value >= min && value <= max)) return;
  throw new MessageError(`${name} is ${value}, and must be from ${min} to ${max}`);
}

const checkProbeId = (id: string): void =>
  within('the length of probe_id', id.length, 1, MAX_NAME_LENGTH);

function checkFlow(flow: Flow | undefined): void {
  if (!flow) throw new MessageError('flow is missing');
  within('the length of src', flow.src.length, 1, MAX_NAME_LENGTH);
  within('the length of dst', flow.dst.length, 1, MAX_NAME_LENGTH);
  within('src_port', flow.srcPort, 0, 65535);
  within('dst_port', flow.dstPort, 0, 65535);
}

/** Its timing is checked by the kernel, as it is scored. */
export function checkSummary(summary: MediaSummary): void {
  checkProbeId(summary.probeId);
  checkFlow(summary.flow);
  within('start_us', summary.startUs, 0, MAX_TIME_US);
  within('end_us', summary.endUs, 0, MAX_TIME_US);
  within('its span in ms', Math.abs(summary.endUs - summary.startUs) / 1000, 0, MAX_SPAN_MS);
  within('the length of codec', summary.codec.length, 0, MAX_NAME_LENGTH);
  within('duplicates', summary.duplicates, 0, MAX_COUNT);
  within('dscp', summary.dscp, 0, 63);
  within('jitter_ms', summary.state?.jitterMs, 0, MAX_MS);
  within('queued_ms', summary.state?.queuedMs, -MAX_MS, MAX_MS);
  within('sender_rtt_ms', summary.senderRttMs, 0, MAX_SPAN_MS);
  within('receiver_rtt_ms', summary.receiverRttMs, 0, MAX_SPAN_MS);
  within('onward_loss', summary.onwardLoss, 0, 1);
  within('capture_loss', summary.captureLoss, 0, 1);
  within('the number of reports', summary.reports.length, 0, MAX_REPORTS);
  let expected = 0;
  for (const report of summary.reports) {
    expected += report.expected;
    within("a report's time_us", report.timeUs, 0, MAX_TIME_US);
    within("the reports' expected", expected, 0, MAX_COUNT);
    // A first report may count a few packets that the probe did not.
    within("a report's lost", report.lost, -MAX_COUNT, 2 * report.expected + 2);
    within("a report's discarded", report.discarded, 0, MAX_COUNT);
    within("a report's jitter_ms", report.jitterMs, 0, MAX_MS);
  }
}

export function checkEvent({ probeId, timeUs, detail }: CallEvent): void {
  checkProbeId(probeId);
  within('time_us', timeUs, 0, MAX_TIME_US);
  if (detail.case === 'sip' || detail.case === 'tunnelChange') checkFlow(detail.value.flow);
  if (detail.case === 'tunnelChange') within('gap_ms', detail.value.gapMs, 0, MAX_MS);
}

export function checkHeartbeat(heartbeat: Heartbeat): void {
  checkProbeId(heartbeat.probeId);
  within('packet_time_us', heartbeat.packetTimeUs, 0, MAX_TIME_US);
  within('the number of sources', heartbeat.sources.length, 0, MAX_SOURCES);
  for (const name of ['packets', 'captureDrops', 'spoolBytes', 'spoolDrops'] as const) {
    within(name, heartbeat[name], 0, Number.MAX_SAFE_INTEGER);
  }
}
