import { CaptureKernel } from '@cellmos/kernel';
import { ProbePosition, type MessageSink } from '@cellmos/messages';
import { newMessageCounters, type ProbeCounters } from './counters.ts';
import type { HepPacket } from './hep/packet.ts';
import { Media } from './media/media.ts';
import { Signalling } from './signalling.ts';
import { newIdentityKey, Pseudonyms } from './sip/pseudonyms.ts';

export interface ProbeSettings {
  probeId: string;
  /** `core` is anywhere beyond the radio; `handset` is a capture taken on the phone. */
  position: 'core' | 'handset';
  /** The key for subscribers' pseudonyms. Without one, the probe makes its own. */
  identityKey?: string | undefined;
  clearIdentities?: boolean | undefined;
}

const HOUSEKEEPING_INTERVAL_US = 500_000;

/** Turns packets into call events and media summaries. `readCaptures` feeds it. */
export class Probe {
  readonly kernel: CaptureKernel;
  /** The probe's time: that of its packets. */
  nowUs = 0;
  /** What the tool of a live capture says that it has dropped. */
  liveDrops = 0;
  private keptUs = 0;
  private readonly media: Media;
  private readonly signalling: Signalling;
  private readonly messageCounters = newMessageCounters();

  constructor(
    { probeId, position, identityKey, clearIdentities }: ProbeSettings,
    sink: MessageSink,
  ) {
    this.kernel = new CaptureKernel({
      signal: (signal) => this.signalling.receive(signal),
      streamStart: (stream, flow, ssrc) => this.media.streamStart(stream, flow, ssrc),
      streamEnd: (stream) => this.media.streamEnd(stream),
      window: (stream, window) => this.media.window(stream, window),
      tunnelChange: (stream, window) => this.media.tunnelChange(stream, window),
      formatOf: (stream, payloadType) => this.media.formatOf(stream, payloadType),
    });
    const origin = {
      probeId,
      position: position === 'core' ? ProbePosition.CORE : ProbePosition.HANDSET,
    };
    this.media = new Media(origin, this.kernel, sink, this.messageCounters);
    const pseudonyms = clearIdentities
      ? undefined
      : new Pseudonyms(identityKey ?? newIdentityKey());
    this.signalling = new Signalling(probeId, pseudonyms, this.media, sink, this.messageCounters);
  }

  get counters(): ProbeCounters {
    const tableOverflows = this.signalling.overflowed + this.media.dialogs.overflowed;
    const { counters } = this.kernel;
    const captureDrops = counters.captureDrops + this.liveDrops;
    return { ...counters, ...this.messageCounters, tableOverflows, captureDrops };
  }

  /** Takes a message that a HEP agent sent to us. */
  receiveHep(packet: HepPacket): void {
    this.signalling.hep(packet);
  }

  refuseHep(reason: 'malformed' | 'password'): void {
    this.messageCounters[reason === 'password' ? 'hepRefused' : 'malformedMessages']++;
  }

  /** Moves time on without a packet, which closes the windows that are due. */
  idleUntil(nowUs: number): void {
    this.kernel.idleUntil(nowUs);
    this.advance(nowUs);
  }

  /** Lets the tables age. */
  advance(nowUs: number): void {
    this.nowUs = nowUs;
    if (Math.abs(nowUs - this.keptUs) < HOUSEKEEPING_INTERVAL_US) return;
    this.keptUs = nowUs;
    this.signalling.advance(nowUs);
    this.media.advance(nowUs);
  }

  /** Sends all that is still open. */
  finish(): void {
    this.nowUs = Math.max(this.nowUs, this.kernel.clockUs);
    this.signalling.advance(Infinity);
    this.kernel.endAllStreams();
    this.media.advance(this.nowUs, true);
  }
}
