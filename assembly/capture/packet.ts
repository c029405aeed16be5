import { ADDRESS_BYTES, TunnelDirection } from '../layout';

export const PAIR_BYTES = 2 * ADDRESS_BYTES;

/** A flow key: the address pair, both ports, and a word that depends on the table (the SSRC). */
export const KEY_PORTS = PAIR_BYTES;
export const KEY_EXTRA = KEY_PORTS + 4;
export const KEY_BYTES = KEY_EXTRA + 4;

/** The packet being read. There is only ever one, so it lives at a fixed place. */
@unmanaged
export class Packet {
  timeUs: i64;
  dscp: u32;
  /** 0 outside GTP-U. */
  tunnelDscp: u32;
  tunnelled: bool;
  tunnelDirection: TunnelDirection;

  // For marking: where the innermost IP header and the one around GTP-U lie, each with the
  // nearest tunnel checksum that covers it, or 0.
  ipAt: usize;
  ipChecksumAt: usize;
  tunnelIpAt: usize;
  tunnelIpChecksumAt: usize;
  /** The last UDP or GRE checksum that was passed. */
  checksumAt: usize;
  /** What follows is under IPsec's integrity check, and must not change. */
  sealed: bool;
  /** What follows is a copy, put together from fragments. */
  reassembled: bool;
}

export const PACKET_KEY = (offsetof<Packet>() + 7) & ~7;
const PACKET_TUNNEL = PACKET_KEY + KEY_BYTES;
/** The `Packet`, its key and its tunnel, with a little to spare. */
export const PACKET_BYTES: usize = 4 * PAIR_BYTES;

export const packet = changetype<Packet>(memory.data(<i32>PACKET_BYTES, 64));
/** Its innermost addresses and ports so far. */
export const packetKey = changetype<usize>(packet) + PACKET_KEY;
/** The outer address pair of its GTP-U tunnel. */
export const packetTunnel = changetype<usize>(packet) + PACKET_TUNNEL;

export function setPorts(srcPort: u32, dstPort: u32): void {
  store<u32>(packetKey, srcPort | (dstPort << 16), KEY_PORTS);
}

export function srcPortOf(key: usize): u32 {
  return load<u16>(key, KEY_PORTS);
}

export function dstPortOf(key: usize): u32 {
  return load<u16>(key, KEY_PORTS + 2);
}

export function sameAddress(a: usize, b: usize): bool {
  return !v128.any_true(v128.xor(v128.load(a), v128.load(b)));
}

export function samePair(a: usize, b: usize): bool {
  return sameAddress(a, b) && sameAddress(a + ADDRESS_BYTES, b + ADDRESS_BYTES);
}

export function copyPair(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, ADDRESS_BYTES), ADDRESS_BYTES);
}

/** `memory.copy` is a call out of the module, which costs more than these 128 bytes do. */
export function copyPacket(to: usize, from: usize): void {
  if (PACKET_TUNNEL + PAIR_BYTES > PACKET_BYTES) ERROR('the packet has outgrown its copy');
  copyPair(to, from);
  copyPair(to + PAIR_BYTES, from + PAIR_BYTES);
  copyPair(to + 2 * PAIR_BYTES, from + 2 * PAIR_BYTES);
  copyPair(to + 3 * PAIR_BYTES, from + 3 * PAIR_BYTES);
}
