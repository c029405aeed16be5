import type { Flow } from '@cellmos/kernel';
import { AgingMap, CodecSource, endpointKey } from '@cellmos/messages';
import type { AudioLine, SipMessage } from '@cellmos/messages';
import type { DeclaredCodec } from './codec.ts';
import type { Stream } from './stream.ts';

const LIMITS = { maxEntries: 500_000, maxAgeMs: 30 * 60_000 };
const ENDED_LIMITS = { maxEntries: 500_000, maxAgeMs: 60_000 };
const MAX_ENDPOINTS = 32;
const TOUCH_INTERVAL_US = 60_000_000;

/** What the probe needs of one Call-ID in order to read its media. The call is the consumer's. */
export interface Dialog {
  callId: string;
  lines: Map<string, AudioLine>;
  /** Counts the changes to its lines. */
  revision: number;
  streams: Set<Stream>;
  touchedUs: number;
  hadMedia: boolean;
  onHold: boolean;
  sawInvite: boolean;
  answered: boolean;
  ended: boolean;
}

/** The session descriptions that this probe has seen, by media address. */
export class Dialogs {
  private readonly live = new AgingMap<Dialog>(LIMITS, (dialog) => this.forget(dialog));
  private readonly ended = new AgingMap<Dialog>(ENDED_LIMITS, (dialog) => this.forget(dialog));
  private readonly byEndpoint = new Map<string, Dialog>();

  /** `onReplaced` is told of an ended dialog whose media address a new one takes. */
  constructor(private readonly onReplaced: (dialog: Dialog) => void) {}

  get overflowed(): number {
    return this.live.overflowed;
  }

  advance(nowUs: number): void {
    this.live.expire(nowUs);
    this.ended.expire(nowUs);
  }

  withCallId(callId: string): Dialog | undefined {
    return this.live.get(callId) ?? this.ended.get(callId);
  }

  /** Behind NAT only one end of a stream is in the SDP, which is enough. */
  ofFlow(flow: Flow): Dialog | undefined {
    const receiver = this.byEndpoint.get(endpointKey(flow.dst, flow.dstPort));
    const sender = this.byEndpoint.get(endpointKey(flow.src, flow.srcPort));
    return receiver?.ended ? (sender ?? receiver) : (receiver ?? sender);
  }

  /** Media keeps a dialog alive. */
  touch(dialog: Dialog, timeUs: number): void {
    if (timeUs - dialog.touchedUs < TOUCH_INTERVAL_US || this.live.get(dialog.callId) !== dialog)
      return;
    dialog.touchedUs = timeUs;
    this.live.set(dialog.callId, dialog, timeUs);
  }

  receive(sip: SipMessage, timeUs: number): Dialog | undefined {
    const opens = sip.method === 'INVITE' && sip.status === 0 && sip.toTag === '';
    const dialog =
      this.live.get(sip.callId) ?? (opens || sip.sdp ? this.open(sip.callId, timeUs) : undefined);
    if (!dialog) return undefined;
    dialog.sawInvite ||= opens;
    if (sip.sdp) dialog.onHold = sip.sdp.audio.every((line) => line.onHold);
    for (const line of sip.sdp?.audio ?? []) this.bind(dialog, line);

    const final = sip.method === 'INVITE' && sip.status >= 200;
    dialog.answered ||= final && sip.status < 300;
    dialog.ended = sip.method === 'BYE';
    if (dialog.ended) this.retire(dialog, timeUs);
    else this.live.set(sip.callId, dialog, timeUs);
    return dialog;
  }

  private open(callId: string, timeUs: number): Dialog {
    const dialog: Dialog = {
      callId,
      lines: new Map(),
      revision: 0,
      streams: new Set(),
      touchedUs: timeUs,
      hadMedia: false,
      onHold: false,
      sawInvite: false,
      answered: false,
      ended: false,
    };
    this.live.set(callId, dialog, timeUs);
    return dialog;
  }

  private retire(dialog: Dialog, timeUs: number): void {
    const earlier = this.ended.get(dialog.callId);
    if (earlier) this.forget(earlier);
    this.live.delete(dialog.callId);
    this.ended.set(dialog.callId, dialog, timeUs);
  }

  private bind(dialog: Dialog, line: AudioLine): void {
    const key = endpointKey(line.address, line.port);
    if (!dialog.lines.has(key) && dialog.lines.size === MAX_ENDPOINTS) return;
    const before = this.byEndpoint.get(key);
    if (before?.ended) this.onReplaced(before);
    dialog.lines.set(key, line);
    dialog.revision++;
    this.byEndpoint.set(key, dialog);
  }

  private forget(dialog: Dialog): void {
    for (const key of dialog.lines.keys()) {
      if (this.byEndpoint.get(key) === dialog) this.byEndpoint.delete(key);
    }
  }
}

/** A payload type means what the receiver's SDP says, or failing that, what any in the dialog does. */
export function declaredCodec(
  dialog: Dialog,
  flow: Flow,
  payloadType?: number,
): DeclaredCodec | undefined {
  for (const line of [
    dialog.lines.get(endpointKey(flow.dst, flow.dstPort)),
    ...dialog.lines.values(),
  ]) {
    const type = line?.payloadTypes.find(({ number }) => number === (payloadType ?? number));
    if (!line || !type?.codec || type.clockHz === 0) continue;
    const { codec, clockHz, parameters } = type;
    return { codec, clockHz, parameters, encrypted: line.encrypted, codecSource: CodecSource.SDP };
  }
  return undefined;
}
