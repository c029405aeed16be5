import { onSignal } from '../host';
import { ADDRESS_BYTES, SignalField, SignalKind, TunnelDirection } from '../layout';
import { put, signalRecord } from '../records';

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

export const packet = changetype<Packet>(memory.data(offsetof<Packet>(), 8));
/** Its innermost addresses and ports so far. */
export const packetKey = memory.data(KEY_BYTES, 16);
/** The outer address pair of its GTP-U tunnel. */
export const packetTunnel = memory.data(PAIR_BYTES, 16);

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

/** Hands the packet's payload to the host. */
export function signal(kind: SignalKind, at: usize, end: usize, sequence: u32, flags: u32): void {
  put(signalRecord, SignalField.Kind, kind);
  put(signalRecord, SignalField.TimeUs, packet.timeUs);
  put(signalRecord, SignalField.Addresses, packetKey);
  put(signalRecord, SignalField.SrcPort, srcPortOf(packetKey));
  put(signalRecord, SignalField.DstPort, dstPortOf(packetKey));
  put(signalRecord, SignalField.Tunnel, packet.tunnelled ? packetTunnel : 0);
  put(signalRecord, SignalField.Payload, at);
  put(signalRecord, SignalField.PayloadBytes, end - at);
  put(signalRecord, SignalField.Sequence, sequence);
  put(signalRecord, SignalField.Flags, flags);
  onSignal();
}
