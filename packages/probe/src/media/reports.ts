import type { CaptureKernel, Flow } from '@cellmos/kernel';
import { AgingMap, streamIdOf } from '@cellmos/messages';
import type { View } from '../rtcp/interval.ts';
import type { Rtcp } from '../rtcp/packet.ts';
import type { Passage } from '../sip/message.ts';
import type { VqReport } from '../sip/vq-report.ts';
import type { Dialogs } from './dialogs.ts';
import { reversed, type StreamIndex } from './stream-index.ts';
import { Stream } from './stream.ts';
import type { Summariser } from './summariser.ts';

const UNSEEN_LIMITS = { maxEntries: 200_000, maxAgeMs: 60_000 };
/** Streams that were running before the capture have all shown themselves by then. */
const SETTLE_US = 1_000_000;

/** Brings receivers' reports to the streams that they are about. */
export class Reports {
  /** When the probe first saw media. */
  firstStreamUs = Infinity;
  /** Streams whose RTP does not pass this probe, as when only HEP reaches it. */
  private readonly unseen = new AgingMap<Stream>(UNSEEN_LIMITS, (stream) =>
    this.index.remove(stream),
  );

  constructor(
    private readonly kernel: CaptureKernel,
    private readonly index: StreamIndex,
    private readonly dialogs: Dialogs,
    private readonly summariser: Summariser,
  ) {}

  advance(nowUs: number): void {
    this.unseen.expire(nowUs);
  }

  /** An agent that sends RTCP by HEP vouches for it. In a capture, only an SDP can. */
  rtcp(rtcp: Rtcp, passage: Passage, vouched: boolean): void {
    const { timeUs } = passage;
    const back = reversed(passage);
    for (const { ssrc, lsr } of rtcp.senders) {
      this.find(passage, ssrc, timeUs, vouched)?.roundTrip.senderReport(lsr, timeUs);
    }
    for (const metrics of rtcp.metrics) {
      const stream = this.find(back, metrics.ssrc, timeUs, vouched);
      const hasBlock = rtcp.blocks.some((block) => block.ssrc === metrics.ssrc);
      stream?.reception.metrics(metrics, this.viewOf(stream, timeUs), hasBlock);
      if (stream && !hasBlock) this.summariser.afterReport(stream);
    }
    for (const block of rtcp.blocks) {
      const stream = this.find(back, block.ssrc, timeUs, vouched);
      if (!stream) continue;
      stream.roundTrip.receiverReport(block, timeUs);
      stream.reception.block(block, this.viewOf(stream, timeUs, block.highestSeq));
      this.summariser.afterReport(stream);
    }
  }

  vqReport(report: VqReport, timeUs: number): void {
    const inDialog = this.dialogs.withCallId(report.callId)?.streams ?? [];
    const stream =
      [...inDialog, ...this.index.onFlow(report.flow)].findLast(
        ({ flow }) => flow.dst === report.flow.dst && flow.dstPort === report.flow.dstPort,
      ) ?? this.addUnseen(report.flow, report.ssrc, timeUs - (report.durationMs ?? 0) * 1000);
    stream.reception.vqReport(report, this.viewOf(stream, timeUs));
    this.summariser.afterReport(stream);
  }

  private find(along: Flow, ssrc: number, timeUs: number, vouched: boolean): Stream | undefined {
    const stream = this.index.reportedAlong(along, ssrc);
    if (stream?.handle !== undefined) return stream;
    if (stream) this.unseen.set(streamIdOf(stream.flow, ssrc), stream, timeUs);
    if (stream) return stream;
    // RTP takes the even port below RTCP's, unless the SDP shows that they share one.
    const even = { ...along, srcPort: along.srcPort & ~1, dstPort: along.dstPort & ~1 };
    const declared = [even, along].find((flow) => this.dialogs.ofFlow(flow));
    // Beside RTP that the probe does see, an unknown SSRC is a stale one, or SRTCP's noise.
    const isUnseen = declared && this.index.onFlow(declared).length === 0;
    return vouched || isUnseen ? this.addUnseen(declared ?? even, ssrc, timeUs) : undefined;
  }

  private addUnseen(flow: Flow, ssrc: number, timeUs: number): Stream {
    const stream = new Stream(undefined, flow, ssrc, timeUs);
    stream.dialog = this.dialogs.ofFlow(flow);
    this.index.add(stream);
    this.unseen.set(streamIdOf(flow, ssrc), stream, timeUs);
    return stream;
  }

  private viewOf(stream: Stream, timeUs: number, highestSeq?: number): View {
    const { handle } = stream;
    const seen = handle !== undefined;
    return {
      timeUs,
      clockHz: stream.clockHz(),
      reported:
        seen && highestSeq !== undefined
          ? this.kernel.progressAt(handle, highestSeq & 0xffff)
          : null,
      current: seen ? this.kernel.progress(handle) : null,
      seenFromStart: stream.dialog?.sawInvite ?? stream.startUs > this.firstStreamUs + SETTLE_US,
    };
  }
}
