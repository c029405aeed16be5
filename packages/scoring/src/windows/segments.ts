/**
 * The probe cuts a stream's path in two. The packets show what happened before it. The receiver's
 * reports, less what was already missing, show what happened beyond it.
 */
import type { Measurement } from '@cellmos/kernel';
import {
  MIN_CAPTURE_LOSS_PACKETS,
  type MediaSummary,
  type ReceiverReport,
} from '@cellmos/messages';
import type { LinkWindow } from '../rows.ts';

/** What the E-model needs. The percentages are of the speech packets. */
export interface Damage {
  speechMs: number;
  lossPercent: number;
  discardPercent: number;
  burstRatio: number;
}

export interface Segment
  extends
    Damage,
    Pick<
      LinkWindow,
      'source' | 'silent' | 'expected' | 'lost' | 'discarded' | 'jitterMs' | 'legRttMs'
    > {
  fromUs: number;
  toUs: number;
}

/** A window is taken to begin this long before its first packet, so that no change falls between two. */
const LEAD_US = 200_000;

export function captureLostOf(summary: MediaSummary, measured: Measurement): number {
  return Math.round(measured.missing * summary.captureLoss);
}

/** What only the capture missed did reach the listener, so its share is taken off. */
export function priorityLostOf(summary: MediaSummary, measured: Measurement): number {
  return measured.priorityLost * (1 - summary.captureLoss) + measured.priorityDiscarded;
}

export function beforeProbe(
  summary: MediaSummary,
  measured: Measurement,
  packetMs: number,
): Segment {
  const {
    packets,
    missing,
    recovered,
    speechExpected,
    speechLost,
    speechDiscarded,
    jitterSamples,
  } = measured;
  const percent = (part: number): number =>
    speechExpected > 0 ? (100 * part) / speechExpected : 0;
  return {
    source: 'rtp',
    silent: false,
    fromUs: summary.startUs - LEAD_US,
    toUs: summary.endUs,
    expected: packets + missing - recovered,
    lost: missing - captureLostOf(summary, measured) - recovered,
    discarded: measured.discarded,
    speechMs: speechExpected * packetMs,
    jitterMs: jitterSamples > 0 ? measured.jitterSumMs / jitterSamples : null,
    legRttMs: summary.senderRttMs ?? null,
    lossPercent: percent(speechLost * (1 - summary.captureLoss)),
    discardPercent: percent(speechDiscarded),
    burstRatio: measured.burstRatio,
  };
}

/** Where the capture itself loses packets, the receiver's loss may lie on either side of the probe. */
function isPlaceable({ lost, upstreamLost }: ReceiverReport): boolean {
  return lost <= 0 || upstreamLost < MIN_CAPTURE_LOSS_PACKETS || 2 * lost >= upstreamLost;
}

/**
 * Undefined without a new report. `speechMsPerPacket` turns its count of packets into speech time.
 * A stall counts only if the receiver `isDeaf`, and was not on hold.
 */
export function beyondProbe(
  summary: MediaSummary,
  speechMsPerPacket: number,
  isDeaf: boolean,
): Segment | undefined {
  const reports = summary.reports.filter((report) =>
    report.stalled ? isDeaf : isPlaceable(report),
  );
  const [first] = reports;
  const last = reports.at(-1);
  if (!first || !last) return undefined;
  let expected = 0;
  let lost = 0;
  let discarded: number | null = null;
  for (const report of reports) {
    const upstreamLost = Math.min(report.upstreamLost, Math.max(report.lost, 0));
    expected += Math.max(report.expected - upstreamLost, 0);
    lost += Math.max(report.lost - upstreamLost, 0);
    if (report.discarded !== undefined) discarded = (discarded ?? 0) + report.discarded;
  }
  const percent = (part: number): number => (expected > 0 ? (100 * part) / expected : 0);
  return {
    source: discarded === null ? 'rtcp' : 'rtcp-xr',
    silent: last.stalled,
    fromUs: first.timeUs - first.intervalMs * 1000,
    toUs: last.timeUs,
    expected,
    lost,
    discarded,
    speechMs: expected * speechMsPerPacket,
    jitterMs: last.jitterMs ?? null,
    legRttMs: summary.receiverRttMs ?? null,
    lossPercent: percent(lost),
    discardPercent: percent(discarded ?? 0),
    // A report does not say how its losses fell, so they are taken to be random.
    burstRatio: 1,
  };
}

/** The segment in which nothing arrives. */
export function silentSegment(summary: MediaSummary): Segment {
  return {
    source: 'rtp',
    silent: true,
    fromUs: summary.startUs,
    toUs: summary.endUs,
    expected: 0,
    lost: 0,
    discarded: null,
    speechMs: 0,
    jitterMs: null,
    legRttMs: null,
    lossPercent: 0,
    discardPercent: 0,
    burstRatio: 1,
  };
}
