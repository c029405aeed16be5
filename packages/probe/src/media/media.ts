import { Format } from '@cellmos/kernel';
import type { CaptureKernel, Flow, RawWindow, StreamHandle } from '@cellmos/kernel';
import { CallEventSchema, create } from '@cellmos/messages';
import type { MessageSink, SipMessage } from '@cellmos/messages';
import type { MessageCounters } from '../counters.ts';
import { formatOf } from './codec.ts';
import { Dialogs } from './dialogs.ts';
import { MissingMedia } from './missing-media.ts';
import { Reports } from './reports.ts';
import { StreamIndex } from './stream-index.ts';
import { Stream } from './stream.ts';
import { Summariser, type Origin } from './summariser.ts';

/** The media half of a probe: it answers the kernel about streams, and sends their summaries. */
export class Media {
  readonly dialogs: Dialogs;
  readonly reports: Reports;
  private readonly index = new StreamIndex();
  private readonly summariser: Summariser;
  private readonly missing: MissingMedia;

  constructor(
    private readonly origin: Origin,
    private readonly kernel: CaptureKernel,
    private readonly sink: MessageSink,
    private readonly counters: MessageCounters,
  ) {
    // A new call on the same ports may repeat the SSRC and the sequence numbers too.
    this.dialogs = new Dialogs(({ streams }) => {
      kernel.endStreams([...streams].flatMap(({ handle }) => handle ?? []));
    });
    this.summariser = new Summariser(origin, kernel, this.index, sink);
    this.reports = new Reports(kernel, this.index, this.dialogs, this.summariser);
    this.missing = new MissingMedia(({ callId }, timeUs) => {
      const detail = { case: 'noMedia', value: { callId } } as const;
      sink.event(create(CallEventSchema, { probeId: origin.probeId, timeUs, detail }));
    });
  }

  advance(nowUs: number, last = false): void {
    this.missing.advance(nowUs, last);
    this.dialogs.advance(nowUs);
    this.reports.advance(nowUs);
    this.summariser.tunnelEnds.advance(nowUs);
  }

  sip(sip: SipMessage, timeUs: number): void {
    const wasAnswered = this.dialogs.withCallId(sip.callId)?.answered;
    const dialog = this.dialogs.receive(sip, timeUs);
    if (dialog?.ended) {
      this.missing.ended(dialog, timeUs);
      for (const { handle } of dialog.streams)
        if (handle !== undefined) this.kernel.expectEnd(handle);
    } else if (dialog?.answered && !wasAnswered) {
      this.missing.answered(dialog, timeUs);
    }
  }

  streamStart(handle: StreamHandle, flow: Flow, ssrc: number): void {
    const stream = new Stream(handle, flow, ssrc, this.kernel.clockUs);
    this.index.add(stream);
    this.reports.firstStreamUs = Math.min(this.reports.firstStreamUs, stream.startUs);
    this.missing.sawMedia(flow.src, stream.startUs);
    this.missing.sawMedia(flow.dst, stream.startUs);
  }

  streamEnd(handle: StreamHandle): void {
    const stream = this.index.withHandle(handle);
    this.summariser.finish(stream);
    this.index.remove(stream);
  }

  formatOf(handle: StreamHandle, payloadType: number): Format {
    const stream = this.index.withHandle(handle);
    stream.dialog ??= this.dialogs.ofFlow(stream.flow);
    if (stream.dialog) {
      stream.dialog.streams.add(stream);
      stream.dialog.hadMedia = true;
    }
    const declared = stream.declared(payloadType);
    return declared ? formatOf(declared) : Format.Unknown;
  }

  window(handle: StreamHandle, window: RawWindow): void {
    const stream = this.index.withHandle(handle);
    const wasVoice = stream.codec !== undefined;
    for (const admitted of stream.admit(window)) {
      this.counters.voicePacketsMissing += this.summariser.window(stream, admitted);
    }
    if (!stream.codec) this.counters.otherRtpWindows++;
    else if (!wasVoice) this.counters.voiceStreams++;
    if (stream.dialog) this.dialogs.touch(stream.dialog, window.endUs);
  }

  tunnelChange(handle: StreamHandle, window: RawWindow): void {
    const stream = this.index.withHandle(handle);
    const { previousTunnel: from, tunnel: to } = window;
    if (from && to && (from.src === to.src || from.dst === to.dst)) {
      this.summariser.tunnelEnds.sawStation(from.src === to.src ? to.dst : to.src, window.startUs);
    }
    const clockHz = stream.clockHz() || stream.declared(window.payloadType)?.clockHz;
    const gapMs = clockHz ? stream.measure(window, clockHz).leadingGapMs : 0;
    const value = { flow: stream.flow, from, to, gapMs };
    const detail = { case: 'tunnelChange', value } as const;
    this.sink.event(
      create(CallEventSchema, { probeId: this.origin.probeId, timeUs: window.startUs, detail }),
    );
  }
}
