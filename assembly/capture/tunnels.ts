import { Counter, TunnelDirection } from '../layout';
import { count } from '../records';
import { be16, be8 } from '../wire';
import { readIp } from './ip';
import { readEthernet, readEtherType } from './link';
import { copyPair, packet, packetKey, packetTunnel } from './packet';

const GTP_VERSION_1: u32 = 0x30;
const GTP_VERSION_MASK: u32 = 0xf0;
const GTP_HAS_EXTENSION: u32 = 0x04;
const GTP_HAS_OPTIONAL_FIELDS: u32 = 0x07;
const GTP_USER_PACKET: u32 = 255;
const GTP_PDU_SESSION_CONTAINER: u32 = 0x85;

const GRE_HAS_CHECKSUM: u32 = 0x8000;
const GRE_HAS_KEY: u32 = 0x2000;
const GRE_HAS_SEQUENCE: u32 = 0x1000;
const GRE_ERSPAN_II: u32 = 0x88be;
const GRE_ERSPAN_III: u32 = 0x22eb;
const ERSPAN_III_HAS_SUBHEADER: u32 = 0x01;
const ERSPAN_III_FRAME_IS_IP: u32 = 2;

/** Whether a UDP payload of at least 8 bytes begins as a GTP-U user packet does. */
export function isGtpUserPacket(at: usize): bool {
  return (be8(at) & GTP_VERSION_MASK) == GTP_VERSION_1 && be8(at + 1) == GTP_USER_PACKET;
}

/**
 * TS 29.281: flags 1 | type 1 | length 2 | TEID 4 | [sequence 2 | N-PDU 1 | next type 1]
 * and each extension: length in words 1 | content | next type 1
 */
export function readGtpU(at: usize, end: usize, depth: i32): void {
  count(Counter.GtpU);
  const flags = be8(at);
  at += flags & GTP_HAS_OPTIONAL_FIELDS ? 12 : 8;
  while (flags & GTP_HAS_EXTENSION && at + 4 <= end && be8(at - 1)) {
    if (!be8(at)) return count(Counter.Malformed);
    if (be8(at - 1) == GTP_PDU_SESSION_CONTAINER) {
      packet.tunnelDirection = be8(at + 1) >> 4 ? TunnelDirection.Uplink : TunnelDirection.Downlink;
    }
    at += be8(at) * 4;
  }
  packet.tunnelled = true;
  packet.tunnelDscp = packet.dscp;
  packet.tunnelIpAt = packet.ipAt;
  packet.tunnelIpChecksumAt = packet.ipChecksumAt;
  copyPair(packetTunnel, packetKey);
  readIp(at, end, depth);
}

/** RFC 2890: flags 2 | type 2 | [checksum 4] [key 4] [sequence 4] */
export function readGre(at: usize, end: usize, depth: i32): void {
  if (at + 4 > end) return count(Counter.Malformed);
  const flags = be16(at);
  const type = be16(at + 2);
  if (flags & GRE_HAS_CHECKSUM) packet.checksumAt = at + 4;
  at += 4 + 4 * popcnt(flags & (GRE_HAS_CHECKSUM | GRE_HAS_KEY | GRE_HAS_SEQUENCE));
  // ERSPAN I shares type II's number, but has neither a sequence nor a header of its own.
  if (type == GRE_ERSPAN_II) readEthernet(flags & GRE_HAS_SEQUENCE ? at + 8 : at, end, depth);
  else if (type == GRE_ERSPAN_III) readErspanIII(at, end, depth);
  else readEtherType(type, at, end, depth);
}

/** session 4 | time 4 | group 2 | P 1 bit, frame type 5, hardware 6, D 1, unit 2, O 1 | [8] */
function readErspanIII(at: usize, end: usize, depth: i32): void {
  if (at + 12 > end) return count(Counter.Malformed);
  const frameAt = at + (be8(at + 11) & ERSPAN_III_HAS_SUBHEADER ? 20 : 12);
  if (((be8(at + 10) >> 2) & 0x1f) == ERSPAN_III_FRAME_IS_IP) readIp(frameAt, end, depth);
  else readEthernet(frameAt, end, depth);
}

/** RFC 8926: version and option words 1 | flags 1 | type 2 | VNI 4 | options */
export function readGeneve(at: usize, end: usize, depth: i32): void {
  readEtherType(be16(at + 2), at + 8 + (be8(at) & 0x3f) * 4, end, depth);
}
