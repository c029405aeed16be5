import { TunnelDirection as KernelDirection } from '@cellmos/kernel';
import type { CaptureKernel, RawWindow } from '@cellmos/kernel';
import { CodecSource, TunnelDirection } from '@cellmos/messages';
import type { MediaSummary, MessageSink, ProbePosition } from '@cellmos/messages';
import { tunnelMessage } from '../flow-messages.ts';
import type { StreamIndex } from './stream-index.ts';
import type { Stream } from './stream.ts';
import { TunnelEnds } from './tunnel-ends.ts';

/** A stream's first lossy windows wait this long for a report that tells if the capture lost them. */
const FIRST_REPORT_WAIT_US = 14_000_000;
const MIN_HELD_MISSING = 5;
const MAX_REPORT_INTERVAL_US = 10_000_000;
/** The other direction is quiet after so long, by what it has shown of its silences. */
const QUIET_MS = { neverBegan: 3000, sendsSids: 4000, neverSilent: 8000, silentInDtx: 30_000 };
/** In DTX these codecs still send a SID every 160 ms. Others may send nothing at all. */
const CODECS_WITH_SID_UPDATES = ['AMR', 'AMR-WB', 'EVS'];

const NO_TIMING = new Uint8Array();

const DIRECTIONS: Record<KernelDirection, TunnelDirection> = {
  [KernelDirection.Unknown]: TunnelDirection.UNSPECIFIED,
  [KernelDirection.Downlink]: TunnelDirection.DOWNLINK,
  [KernelDirection.Uplink]: TunnelDirection.UPLINK,
};

export interface Origin {
  probeId: string;
  position: ProbePosition;
}

/** Turns windows and reports into media summaries. */
export class Summariser {
  readonly tunnelEnds = new TunnelEnds();

  constructor(
    private readonly origin: Origin,
    private readonly kernel: CaptureKernel,
    private readonly index: StreamIndex,
    private readonly sink: MessageSink,
  ) {}

  /** Returns how many of its packets are missing. */
  window(stream: Stream, window: RawWindow): number {
    const opposite = this.index.against(stream);
    const summary = this.summaryOf(stream, opposite, window.startUs, window.endUs);
    const measured = stream.absorb(window);
    summary.timing = window.timing;
    summary.duplicates = window.duplicates;
    summary.dscp = window.dscp;
    summary.tunnel = tunnelMessage(window.tunnel);
    if (window.tunnel) {
      summary.tunnelDirection =
        DIRECTIONS[window.tunnelDirection] ||
        this.tunnelEnds.directionOf(window.tunnel, window.endUs);
    }
    summary.reverseQuietMs = this.reverseQuietMs(stream, opposite, window.endUs);

    stream.held.push(summary);
    const awaitsReport =
      stream.reception.onwardLoss === undefined &&
      measured.missing >= MIN_HELD_MISSING &&
      window.endUs - stream.startUs < FIRST_REPORT_WAIT_US;
    if (!awaitsReport) this.release(stream);
    return measured.missing;
  }

  /** Sends what is waiting. Reports go with the next window, unless none is open. */
  afterReport(stream: Stream): void {
    const isIdle =
      stream.handle === undefined || this.kernel.lastPacketUs(stream.handle) <= stream.summarisedUs;
    if (isIdle) this.finish(stream);
    else if (stream.reception.onwardLoss !== undefined) this.release(stream);
  }

  finish(stream: Stream): void {
    this.release(stream);
    const last = stream.reception.pending.at(-1);
    if (!last || (stream.handle !== undefined && !stream.codec)) return;
    if (stream.dialog) stream.dialog.hadMedia = true;
    // One microsecond on, so that it cannot share its start with a window.
    const timeUs = last.timeUs + 1;
    this.sink.summary(this.summaryOf(stream, this.index.against(stream), timeUs, timeUs));
  }

  private release(stream: Stream): void {
    for (const summary of stream.held.splice(0)) {
      summary.captureLoss = stream.reception.captureLoss;
      this.sink.summary(summary);
    }
  }

  private summaryOf(
    stream: Stream,
    opposite: Stream[],
    startUs: number,
    endUs: number,
  ): MediaSummary {
    const { flow, ssrc, reception } = stream;
    const { jitterMs, queuedMs, packetTicks } = stream.state;
    const codec = stream.likelyCodec();
    const reports = reception.pending.splice(0);
    const sender = opposite.findLast((other) => other.roundTrip.rttMs !== undefined);
    return {
      $typeName: 'cellmos.v1.MediaSummary',
      probeId: this.origin.probeId,
      position: this.origin.position,
      flow,
      ssrc,
      startUs,
      endUs,
      timing: NO_TIMING,
      state:
        stream.handle === undefined
          ? undefined
          : { $typeName: 'cellmos.v1.RunningState', jitterMs, queuedMs, packetTicks },
      duplicates: 0,
      payloadType: stream.payloadType,
      codec: codec?.codec ?? '',
      codecSource: codec?.codecSource ?? CodecSource.UNKNOWN,
      clockHz: codec?.clockHz ?? 0,
      dscp: 0,
      tunnel: undefined,
      tunnelDirection: TunnelDirection.UNSPECIFIED,
      senderRttMs: sender?.roundTrip.rttMs,
      receiverRttMs: stream.roundTrip.rttMs,
      reports,
      onwardLoss: reports.length === 0 ? reception.onwardLoss : undefined,
      captureLoss: 0,
      reverseQuietMs: 0,
    };
  }

  private reverseQuietMs(stream: Stream, opposite: Stream[], nowUs: number): number {
    let heardUs = stream.startUs;
    let limitMs = QUIET_MS.neverBegan;
    for (const { handle, codec, fallsSilent, sendsSids, reception } of opposite) {
      // A direction that bypasses the probe is alive for as long as its receiver says so.
      if (handle === undefined && nowUs - reception.advancedUs < MAX_REPORT_INTERVAL_US) return 0;
      if (handle === undefined) continue;
      heardUs = Math.max(heardUs, this.kernel.lastPacketUs(handle));
      const keepsSending = sendsSids && CODECS_WITH_SID_UPDATES.includes(codec?.codec ?? '');
      const habit = keepsSending ? 'sendsSids' : fallsSilent ? 'silentInDtx' : 'neverSilent';
      limitMs = Math.max(limitMs, QUIET_MS[habit]);
    }
    const quietMs = Math.round((nowUs - heardUs) / 1000);
    return quietMs >= limitMs ? Math.min(quietMs, 2 ** 31) : 0;
  }
}
