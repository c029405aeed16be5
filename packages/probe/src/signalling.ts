import { SignalKind, type Signal } from '@cellmos/kernel';
import type { CallEvent, MessageSink } from '@cellmos/messages';
import type { MessageCounters } from './counters.ts';
import { parseGtpControl } from './gtp/control.ts';
import { GtpSessions } from './gtp/sessions.ts';
import { HEP_RTCP, HEP_SIP, isHep, parseHep, type HepPacket } from './hep/packet.ts';
import { parseRtcpJson } from './hep/rtcp-json.ts';
import type { Media } from './media/media.ts';
import { parseRtcp } from './rtcp/packet.ts';
import { toSipMessage, type Passage } from './sip/message.ts';
import type { Pseudonyms } from './sip/pseudonyms.ts';
import { splitSip } from './sip/syntax.ts';
import { parseVqReport } from './sip/vq-report.ts';
import { Reassembler } from './transport/reassembler.ts';

/** The other half of a probe: all that is not RTP, turned into call events and reports. */
export class Signalling {
  private readonly gtpSessions = new GtpSessions();
  private readonly reassembler = new Reassembler(
    (message, passage) => this.message(message, passage),
    () => this.counters.transportGaps++,
  );

  constructor(
    private readonly probeId: string,
    private readonly pseudonyms: Pseudonyms | undefined,
    private readonly media: Media,
    private readonly sink: MessageSink,
    private readonly counters: MessageCounters,
  ) {}

  get overflowed(): number {
    return this.reassembler.overflowed + this.gtpSessions.overflowed;
  }

  advance(nowUs: number): void {
    this.reassembler.advance(nowUs);
    this.gtpSessions.advance(nowUs);
  }

  receive(signal: Signal): void {
    switch (signal.kind) {
      case SignalKind.SipDatagram:
      case SignalKind.Hep:
        return this.message(signal.payload, signal);
      case SignalKind.TcpSegment:
      case SignalKind.SctpChunk:
        return this.reassembler.receive(signal);
      case SignalKind.Rtcp:
        this.counters.rtcpPackets++;
        return this.media.reports.rtcp(parseRtcp(signal.payload), signal, false);
      case SignalKind.GtpControl:
        return this.gtpControl(signal);
    }
  }

  hep(packet: HepPacket): void {
    this.counters.hepMessages++;
    const { protocol, payload } = packet;
    if (protocol === HEP_SIP) return this.sip(payload, packet);
    if (protocol !== HEP_RTCP || payload.length === 0) return;
    const isJson = payload.readUInt8(0) >> 6 !== 2;
    const rtcp = isJson ? parseRtcpJson(payload.toString()) : parseRtcp(payload);
    if (rtcp) this.media.reports.rtcp(rtcp, packet, true);
    else this.counters.malformedMessages++;
  }

  private message(bytes: Buffer, passage: Passage): void {
    if (!isHep(bytes)) return this.sip(bytes, passage);
    const packet = parseHep(bytes, passage.timeUs);
    // A capture has one clock: that of its packets, not that of each agent whose HEP it holds.
    if (packet) this.hep({ ...packet, timeUs: passage.timeUs });
    else this.counters.malformedMessages++;
  }

  private sip(bytes: Buffer, passage: Passage): void {
    const text = splitSip(bytes.toString('latin1'));
    if (!text) return;
    this.counters.sipMessages++;
    const report = parseVqReport(text);
    if (report) this.media.reports.vqReport(report, passage.timeUs);
    const sip = toSipMessage(text, passage);
    if (sip === 'malformed') this.counters.malformedMessages++;
    else if (sip) {
      this.pseudonyms?.hide(sip);
      this.media.sip(sip, passage.timeUs);
      this.send({ case: 'sip', value: sip }, passage.timeUs);
    }
  }

  private gtpControl(signal: Signal): void {
    const messages = parseGtpControl(signal.payload);
    if (messages.length === 0) this.counters.malformedMessages++;
    this.counters.gtpControlMessages += messages.length;
    for (const value of messages.flatMap((message) => this.gtpSessions.receive(message, signal))) {
      this.send({ case: 'location', value }, signal.timeUs);
    }
  }

  private send(detail: CallEvent['detail'], timeUs: number): void {
    this.sink.event({ $typeName: 'cellmos.v1.CallEvent', probeId: this.probeId, timeUs, detail });
  }
}
