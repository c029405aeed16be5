// One call, packet by packet, for tests that need to bend a single thing about it.
import {
  amrPayload,
  ethernet,
  gtpu,
  ipUdp,
  rtcpReceiverReport,
  rtp,
  sip,
} from '@cellmos/simulator';
import type { CapturedPacket, Flow, ReportBlock, SdpOptions, SipOptions } from '@cellmos/simulator';

export const T0_US = Date.UTC(2025, 2, 1) * 1000;
export const HANDSET = '198.18.0.1';
export const GATEWAY = '192.0.2.2';
export const CELL_A = '001-01-105217';
export const CELL_B = '001-01-105474';
export const UP: Flow = { src: HANDSET, srcPort: 49120, dst: GATEWAY, dstPort: 10000, dscp: 46 };
export const DOWN = back(UP);
export const UP_SSRC = 0x1111;
export const DOWN_SSRC = 0x2222;
export const AMR_WB = [
  { payloadType: 96, encoding: 'AMR-WB/16000' },
  { payloadType: 101, encoding: 'telephone-event/16000' },
];
export const SPEECH = amrPayload({ codec: 'AMR-WB', frames: [2] });
export const SID = amrPayload({ codec: 'AMR-WB', frames: ['SID'] });

export function back(flow: Flow): Flow {
  return { ...flow, src: flow.dst, srcPort: flow.dstPort, dst: flow.src, dstPort: flow.srcPort };
}

/** Turns an IP packet, sent at a time in ms, into a frame. */
export type Carrier = (packet: Uint8Array, ms: number) => Uint8Array;

export function at(ms: number, data: Uint8Array): CapturedPacket {
  return { timeUs: T0_US + Math.round(ms * 1000), data };
}

export function datagram(
  ms: number,
  flow: Flow,
  payload: Uint8Array,
  carrier: Carrier = (packet) => ethernet(packet),
) {
  return at(ms, carrier(ipUdp(payload, flow), ms));
}

export function inTunnel(
  station: (ms: number) => string,
  direction: 'uplink' | 'downlink',
): Carrier {
  return (packet, ms) => {
    const outer = { src: station(ms), srcPort: 2152, dst: '192.0.2.100', dstPort: 2152 };
    return ethernet(ipUdp(gtpu(packet, { teid: 7 }), direction === 'uplink' ? outer : back(outer)));
  };
}

export interface Voice {
  ms: number;
  sequence: number;
  timestamp: number;
  ssrc: number;
  payloadType: number;
  payload: Uint8Array;
  marker?: boolean;
}

/** Steady AMR-WB 12.65, from the moment that `dialog` is answered. */
export function voice(packets: number, first: Partial<Voice> = {}, stepTicks = 320): Voice[] {
  const base = {
    ms: 1000,
    sequence: 100,
    timestamp: 5000,
    ssrc: UP_SSRC,
    payloadType: 96,
    payload: SPEECH,
    ...first,
  };
  return Array.from({ length: packets }, (_, n) => ({
    ...base,
    ms: base.ms + 20 * n,
    sequence: base.sequence + n,
    timestamp: base.timestamp + stepTicks * n,
  }));
}

export function send(flow: Flow, packets: Voice[], carrier?: Carrier) {
  return packets.map((packet) => datagram(packet.ms, flow, rtp(packet.payload, packet), carrier));
}

export function downlink(packets: number, carrier?: Carrier) {
  return send(DOWN, voice(packets, { ssrc: DOWN_SSRC }), carrier);
}

/** A receiver report about the stream on `flow`. */
export function report(ms: number, flow: Flow, block: ReportBlock, portOffset = 1) {
  const { src, srcPort, dst, dstPort } = back(flow);
  const rtcpFlow = { src, dst, srcPort: srcPort + portOffset, dstPort: dstPort + portOffset };
  return datagram(ms, rtcpFlow, rtcpReceiverReport({ ssrc: 0x9999, blocks: [block] }));
}

export const SIP_UP: Flow = { src: HANDSET, srcPort: 5060, dst: '192.0.2.1', dstPort: 5060 };

export function sipText(options: Partial<SipOptions>) {
  return sip({ method: 'INVITE', callId: 'call-1', fromTag: 'a', toTag: 'b', ...options });
}

export function fromHandset(ms: number, options: Partial<SipOptions>) {
  return datagram(ms, SIP_UP, sipText(options));
}

export function toHandset(ms: number, options: Partial<SipOptions>) {
  return datagram(ms, back(SIP_UP), sipText(options));
}

export function offer(changes: Partial<SdpOptions> = {}): SdpOptions {
  return { address: HANDSET, port: UP.srcPort, formats: AMR_WB, ...changes };
}

export function answer(changes: Partial<SdpOptions> = {}): SdpOptions {
  return offer({ address: GATEWAY, port: UP.dstPort, ...changes });
}

/** The handset calls from cell A at `ms`. It rings at +400 ms, and is answered at +1000 ms. */
export function dialog(
  options: Partial<SipOptions> = {},
  formats = AMR_WB as SdpOptions['formats'],
  ms = 0,
) {
  return [
    fromHandset(ms, {
      toTag: undefined,
      cell: { cellId: 105217 },
      sdp: offer({ formats }),
      ...options,
    }),
    toHandset(ms + 400, { status: 180, callId: options.callId ?? 'call-1' }),
    toHandset(ms + 1000, {
      status: 200,
      callId: options.callId ?? 'call-1',
      sdp: answer({ formats }),
    }),
  ];
}

export function bye(ms: number, options: Partial<SipOptions> = {}) {
  return fromHandset(ms, { method: 'BYE', cseq: 9, ...options });
}

export function streamOf<Stream extends { ssrc: number }>(
  result: { streams: Stream[] },
  ssrc = UP_SSRC,
) {
  const found = result.streams.filter((stream) => stream.ssrc === ssrc);
  if (found.length !== 1) throw new Error(`${found.length} streams have SSRC ${ssrc}`);
  return found[0]!;
}
