// Headers that the simulator does not write, byte by byte from their standards.
import { concat, ethernet, gtpu, ip, ipUdp, type Flow } from '@cellmos/simulator';

export const hex = (text: string) => Buffer.from(text.replace(/\s/g, ''), 'hex');
export const u16 = (value: number) => Uint8Array.of(value >> 8, value);
export const u32 = (value: number) => concat([u16(value >>> 16), u16(value)]);

/** Puts an IP packet inside another. */
export type Wrapper = (packet: Uint8Array) => Uint8Array;

const OUTER = { src: '203.0.113.7', dst: '203.0.113.8' };
const inIp = (protocol: number, ...parts: Uint8Array[]) =>
  ip(concat(parts), { ...OUTER, protocol });
const inUdp = (port: number, ...parts: Uint8Array[]) =>
  ipUdp(concat(parts), { ...OUTER, srcPort: port, dstPort: port });
const isIpv6 = (packet: Uint8Array) => packet[0]! >> 4 === 6;
export const etherTypeOf = (packet: Uint8Array) => u16(isIpv6(packet) ? 0x86dd : 0x0800);
const protocolOf = (packet: Uint8Array) => (isIpv6(packet) ? 41 : 4);

function esp(payload: Uint8Array, nextHeader: number, icvBytes: number) {
  const padding = Uint8Array.from(
    { length: (4 - ((payload.length + 2) % 4)) % 4 },
    (_, at) => at + 1,
  );
  return concat([
    hex('80001234 00000001'),
    payload,
    padding,
    Uint8Array.of(padding.length, nextHeader),
    Buffer.alloc(icvBytes, 0xa7),
  ]);
}

/** Transport mode, for an IPv4 packet without options. */
export function espTransport(packet: Uint8Array, icvBytes: number) {
  const [src, dst] = [12, 16].map((at) => packet.subarray(at, at + 4).join('.'));
  return ip(esp(packet.subarray(20), packet[9]!, icvBytes), {
    src: src!,
    dst: dst!,
    protocol: 50,
    dscp: packet[1]! >> 2,
  });
}

const bridged = (frame: Uint8Array) => inIp(47, hex('0000 6558'), frame);

export const WRAPPERS: Record<string, Wrapper> = {
  'IP in IP': (packet) => inIp(protocolOf(packet), packet),
  'GRE with a key and a checksum': (packet) =>
    inIp(47, hex('a000'), etherTypeOf(packet), hex('00000000 00000009'), packet),
  'ERSPAN II': (packet) => inIp(47, hex('1000 88be 00000001 1000 0001 00000000'), ethernet(packet)),
  'ERSPAN III': (packet) =>
    inIp(47, hex('1000 22eb 00000001 2000 0001 00000000 0000 0000'), ethernet(packet)),
  'ERSPAN III with a subheader': (packet) =>
    inIp(
      47,
      hex('1000 22eb 00000001 2000 0001 00000000 0000 0001 0c00000000000000'),
      ethernet(packet),
    ),
  VXLAN: (packet) => inUdp(4789, hex('08000000 00002a00'), ethernet(packet)),
  Geneve: (packet) => inUdp(6081, hex('0100 6558 00002a00 00000000'), ethernet(packet)),
  QinQ: (packet) => bridged(ethernet(packet, { vlans: [10, 20] })),
  MPLS: (packet) =>
    bridged(ethernet(concat([hex('00010040 00020140'), packet]), { etherType: 0x8847 })),
  'an MPLS pseudowire': (packet) => inIp(137, hex('00020140 00000000'), ethernet(packet)),
  PPPoE: (packet) =>
    bridged(
      ethernet(
        concat([
          hex('1100 0001'),
          u16(packet.length + 2),
          u16(isIpv6(packet) ? 0x57 : 0x21),
          packet,
        ]),
        { etherType: 0x8864 },
      ),
    ),
  'GTP-U with an extension header': (packet) =>
    inUdp(2152, gtpu(packet, { teid: 1, session: { qfi: 1, uplink: true } })),
  'null ESP': (packet) => inIp(50, esp(packet, protocolOf(packet), 12)),
  'null ESP in UDP': (packet) => inUdp(4500, esp(packet, protocolOf(packet), 16)),
  'IPv6 extension headers': (packet) =>
    ip(
      concat([
        hex('3c00 010400000000'),
        Uint8Array.of(protocolOf(packet)),
        hex('00 010400000000'),
        packet,
      ]),
      {
        src: '2001:db8::1',
        dst: '2001:db8::2',
        protocol: 0,
      },
    ),
};

export function tcp(flow: Flow, sequence: number, payload: Uint8Array, flags = 0x18) {
  const header = [
    u16(flow.srcPort),
    u16(flow.dstPort),
    u32(sequence),
    u32(1),
    Uint8Array.of(0x50, flags),
    hex('ffff 0000 0000'),
  ];
  return ethernet(ip(concat([...header, payload]), { ...flow, protocol: 6 }));
}

export function sctpData(flow: Flow, tsn: number, flags: number, payload: Uint8Array) {
  const chunk = [
    Uint8Array.of(0, flags),
    u16(16 + payload.length),
    u32(tsn),
    hex('0000 0000 00000000'),
    payload,
    new Uint8Array(-payload.length & 3),
  ];
  return ethernet(
    ip(concat([u16(flow.srcPort), u16(flow.dstPort), hex('00000001 00000000'), ...chunk]), {
      ...flow,
      protocol: 132,
    }),
  );
}

export function webSocketFrame(payload: Uint8Array, masked: boolean) {
  const mask = masked ? hex('37fa213d') : new Uint8Array();
  return concat([
    Uint8Array.of(0x81, masked ? 0xfe : 0x7e),
    u16(payload.length),
    mask,
    payload.map((byte, at) => byte ^ (mask[at & 3] ?? 0)),
  ]);
}

export function hep(
  flow: Flow,
  timeUs: number,
  protocol: number,
  payload: Uint8Array,
  password?: string,
) {
  const chunk = (type: number, value: Uint8Array) =>
    concat([u16(0), u16(type), u16(6 + value.length), value]);
  const address = (text: string) => Uint8Array.from(text.split('.'), Number);
  const chunks = concat([
    chunk(1, Uint8Array.of(2)),
    chunk(3, address(flow.src)),
    chunk(4, address(flow.dst)),
    chunk(7, u16(flow.srcPort)),
    chunk(8, u16(flow.dstPort)),
    chunk(9, u32(Math.floor(timeUs / 1e6))),
    chunk(10, u32(timeUs % 1e6)),
    chunk(11, Uint8Array.of(protocol)),
    ...(password ? [chunk(14, Buffer.from(password))] : []),
    chunk(15, payload),
  ]);
  return concat([Buffer.from('HEP3'), u16(6 + chunks.length), chunks]);
}

export const element = (type: number, ...parts: Uint8Array[]) =>
  concat([Uint8Array.of(type), u16(concat(parts).length), Uint8Array.of(0), ...parts]);

export function gtpControl(type: number, teid: number, ...elements: Uint8Array[]) {
  return concat([
    Uint8Array.of(0x48, type),
    u16(8 + concat(elements).length),
    u32(teid),
    u32(0x100),
    ...elements,
  ]);
}
