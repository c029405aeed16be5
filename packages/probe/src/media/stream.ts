import { measureWindow } from '@cellmos/kernel';
import type { Flow, Measurement, RawWindow, RunningState, StreamHandle } from '@cellmos/kernel';
import type { Flow as FlowMessage, MediaSummary } from '@cellmos/messages';
import { flowMessage } from '../flow-messages.ts';
import { Reception } from '../rtcp/reception.ts';
import { RoundTrip } from '../rtcp/round-trip.ts';
import { inferCodec, staticCodec, type DeclaredCodec, type StreamCodec } from './codec.ts';
import { declaredCodec, type Dialog } from './dialogs.ts';

/** The probe emulates a buffer only to know the least recent delay, which hardly depends on it. */
const BUFFER_MS = 60;
/** With no SDP to vouch for it, a flow must show this many packets to be a stream. */
const MIN_UNDECLARED_PACKETS = 5;
/** Windows too small to show what the stream is wait for one that does. */
const MAX_DOUBTFUL_PACKETS = 25;
const MAX_DOUBTFUL_WINDOWS = 4;
/** Below this share of speech, a sender has shown that it falls silent. */
const DTX_SPEECH_SHARE = 0.9;
const MAX_JITTER_MS = 100;

/** What the probe keeps of a stream between its windows. */
export class Stream {
  dialog: Dialog | undefined;
  /** Undefined until the stream has proved to be voice. */
  codec: StreamCodec | undefined;
  payloadType = 0;
  state: RunningState = { jitterMs: 0, queuedMs: 0, packetTicks: 0 };
  /** The end of the last window. */
  summarisedUs = 0;
  fallsSilent = false;
  sendsSids = false;
  /** First summaries that wait to learn from RTCP whether their loss is real. */
  held: MediaSummary[] = [];
  /** The streams between its two ends, either way, as the index keeps them. */
  onPath: Stream[] = [];
  readonly roundTrip = new RoundTrip();
  readonly reception: Reception;
  readonly flow: FlowMessage;
  private lookedUp:
    { payloadType: number; revision: number; codec: DeclaredCodec | undefined } | undefined;
  private packets = 0;
  private readonly doubtful: RawWindow[] = [];
  private span = { ticks: 0, ms: 0 };

  /** Without a handle, the stream is known from reports alone. */
  constructor(
    readonly handle: StreamHandle | undefined,
    flow: Flow,
    readonly ssrc: number,
    readonly startUs: number,
  ) {
    this.flow = flowMessage(flow);
    this.reception = new Reception(startUs);
  }

  declared(payloadType: number): DeclaredCodec | undefined {
    const { dialog } = this;
    const revision = dialog?.revision ?? -1;
    if (this.lookedUp?.payloadType !== payloadType || this.lookedUp.revision !== revision) {
      const codec =
        (dialog && declaredCodec(dialog, this.flow, payloadType)) ?? staticCodec(payloadType);
      this.lookedUp = { payloadType, revision, codec };
    }
    return this.lookedUp.codec;
  }

  measure(window: RawWindow, clockHz: number): Measurement {
    return measureWindow(window.timing, { clockHz, bufferMs: BUFFER_MS, state: this.state });
  }

  /** Returns the windows that can be summarised now: none while it is in doubt that this is voice. */
  admit(window: RawWindow): RawWindow[] {
    this.packets += window.packets;
    if (window.payloadType !== this.payloadType) this.span = { ticks: 0, ms: 0 };
    this.payloadType = Math.max(window.payloadType, 0);
    const isStream =
      window.payloadType >= 0 &&
      (this.dialog !== undefined || this.packets >= MIN_UNDECLARED_PACKETS);
    this.codec = isStream ? (this.declared(window.payloadType) ?? this.infer(window)) : undefined;
    if (this.codec) return [...this.doubtful.splice(0), window];
    if (window.packets <= MAX_DOUBTFUL_PACKETS && this.doubtful.length < MAX_DOUBTFUL_WINDOWS)
      this.doubtful.push(window);
    return [];
  }

  /** Measures the next window, and carries its running state on. */
  absorb(window: RawWindow): Measurement {
    const measured = this.measure(window, this.clockHz());
    this.state = measured.state;
    const speechMs = (measured.speechExpected * measured.state.packetTicks * 1000) / this.clockHz();
    const elapsedMs = (window.endUs - (this.summarisedUs || window.startUs)) / 1000;
    this.fallsSilent ||= speechMs < DTX_SPEECH_SHARE * elapsedMs - MAX_JITTER_MS;
    this.sendsSids ||= measured.packets > measured.speechExpected;
    this.summarisedUs = window.endUs;
    return measured;
  }

  /** The codec in use, or before any window has shown it, the first that the SDP offers. */
  likelyCodec(): StreamCodec | undefined {
    return this.codec ?? (this.dialog && declaredCodec(this.dialog, this.flow));
  }

  /** The clock as far as it is known yet, or 0. */
  clockHz(): number {
    return this.likelyCodec()?.clockHz ?? 0;
  }

  private infer(window: RawWindow): StreamCodec | undefined {
    // The spans do not depend on the clock that is assumed here.
    const { spanTicks, spanMs } = this.measure(window, 8000);
    this.span = { ticks: this.span.ticks + spanTicks, ms: this.span.ms + spanMs };
    return inferCodec(window.format, this.span);
  }
}
