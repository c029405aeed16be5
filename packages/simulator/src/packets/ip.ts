import { addressBytes } from './address.ts';
import { concat, viewOf, withHeader } from './bytes.ts';
import { checksumOf, sumWords, udpChecksumOf } from './checksum.ts';

export const DSCP_EF = 46;
const PROTOCOL_UDP = 17;
const PROTOCOL_FRAGMENT = 44;
const HOP_LIMIT = 64;
const MORE_FRAGMENTS = 0x2000;

export interface IpOptions {
  src: string;
  dst: string;
  /** UDP by default, and then the UDP checksum is filled in. */
  protocol?: number;
  dscp?: number;
}

/** IPv4 or IPv6, as the addresses say. */
export function ip(payload: Uint8Array, options: IpOptions): Uint8Array {
  return options.src.includes(':') ? ipv6(payload, options) : ipv4(payload, options);
}

export function ipv4(payload: Uint8Array, options: IpOptions): Uint8Array {
  const { protocol = PROTOCOL_UDP, dscp = 0 } = options;
  return withHeader(20, payload, (view, packet) => {
    view.setUint16(0, 0x4500 | (dscp << 2));
    view.setUint16(2, packet.length);
    view.setUint8(8, HOP_LIMIT);
    view.setUint8(9, protocol);
    packet.set(addressPair(options, 4), 12);
    sealIpv4(view);
    if (protocol === PROTOCOL_UDP) sealUdp(view, 12, 20);
  });
}

export function ipv6(payload: Uint8Array, options: IpOptions): Uint8Array {
  const { protocol = PROTOCOL_UDP, dscp = 0 } = options;
  return withHeader(40, payload, (view, packet) => {
    view.setUint16(0, 0x6000 | (dscp << 6));
    view.setUint16(4, payload.length);
    view.setUint8(6, protocol);
    view.setUint8(7, HOP_LIMIT);
    packet.set(addressPair(options, 16), 8);
    if (protocol === PROTOCOL_UDP) sealUdp(view, 8, 40);
  });
}

/** Cuts a packet from `ipv4` or `ipv6` into fragments of at most `mtu` bytes, in order. */
export function fragment(packet: Uint8Array, mtu: number, id = 1): Uint8Array[] {
  if (packet.length <= mtu) return [packet];
  const isV6 = viewOf(packet).getUint8(0) >> 4 === 6;
  const header = packet.subarray(0, isV6 ? 40 : 20);
  const body = packet.subarray(header.length);
  const step = (mtu - (isV6 ? 48 : 20)) & ~7;
  if (step < 8) throw new RangeError(`an MTU of ${mtu} leaves no room for a fragment`);
  const fragments: Uint8Array[] = [];
  for (let offset = 0; offset < body.length; offset += step) {
    const more = offset + step < body.length;
    const data = body.subarray(offset, offset + step);
    const piece = concat([header, new Uint8Array(isV6 ? 8 : 0), data]);
    const view = viewOf(piece);
    if (isV6) {
      view.setUint16(4, piece.length - 40);
      view.setUint8(40, view.getUint8(6));
      view.setUint8(6, PROTOCOL_FRAGMENT);
      view.setUint16(42, offset | Number(more));
      view.setUint32(44, id);
    } else {
      view.setUint16(2, piece.length);
      view.setUint16(4, id);
      view.setUint16(6, (more ? MORE_FRAGMENTS : 0) | (offset >> 3));
      sealIpv4(view);
    }
    fragments.push(piece);
  }
  return fragments;
}

function addressPair({ src, dst }: IpOptions, bytesEach: number): Uint8Array {
  const pair = concat([addressBytes(src), addressBytes(dst)]);
  if (pair.length === 2 * bytesEach) return pair;
  throw new RangeError(`${src} and ${dst} are not both IPv${bytesEach === 4 ? 4 : 6}`);
}

function sealIpv4(view: DataView): void {
  view.setUint16(10, 0);
  view.setUint16(10, checksumOf(sumWords(view, 0, 20)));
}

/** In both versions the addresses end the IP header, so one range covers them and the datagram. */
function sealUdp(view: DataView, addressesAt: number, udpAt: number): void {
  const udpBytes = view.byteLength - udpAt;
  if (udpBytes < 8) return;
  view.setUint16(udpAt + 6, 0);
  const sum = sumWords(view, addressesAt, view.byteLength) + PROTOCOL_UDP + udpBytes;
  view.setUint16(udpAt + 6, udpChecksumOf(sum));
}
