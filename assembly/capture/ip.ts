import { ADDRESS_BYTES, Counter } from '../layout';
import { count } from '../records';
import { be16, be32, be8 } from '../wire';
import { readEsp } from './esp';
import { addFragment } from './fragments';
import { MAX_DEPTH, readEtherType, TYPE_MPLS } from './link';
import { copyPair, packet, packetKey } from './packet';
import { readSctp, readTcp } from './stream-transports';
import { readGre } from './tunnels';
import { readUdp } from './udp';

const PROTOCOL_HOP_BY_HOP = 0;
const PROTOCOL_ICMP = 1;
export const PROTOCOL_IPV4 = 4;
export const PROTOCOL_TCP = 6;
export const PROTOCOL_UDP = 17;
export const PROTOCOL_IPV6 = 41;
const PROTOCOL_ROUTING = 43;
const PROTOCOL_FRAGMENT = 44;
const PROTOCOL_GRE = 47;
const PROTOCOL_ESP = 50;
const PROTOCOL_AUTHENTICATION = 51;
const PROTOCOL_ICMPV6 = 58;
const PROTOCOL_DESTINATION_OPTIONS = 60;
const PROTOCOL_SCTP = 132;
const PROTOCOL_MPLS = 137;

const IPV4_MORE_FRAGMENTS: u32 = 0x2000;
const IPV4_OFFSET_MASK: u32 = 0x1fff;
const IPV6_MORE_FRAGMENTS: u32 = 0x0001;
const IPV6_OFFSET_MASK: u32 = 0xfff8;
/** The bytes 00 00 ff ff that precede an IPv4 address mapped into IPv6, read little-endian. */
const IPV4_MAPPED: u64 = 0xffff0000;

export function readIp(at: usize, end: usize, depth: i32): void {
  if (depth > MAX_DEPTH) return count(Counter.TooDeep);
  if (at + 20 > end) return count(Counter.Malformed);
  if (!packet.sealed) {
    packet.ipAt = at;
    packet.ipChecksumAt = packet.checksumAt;
  }
  const version = be8(at) >> 4;
  if (version == 4) readIpv4(at, end, depth);
  else if (version == 6) readIpv6(at, end, depth);
  else count(Counter.NotIp);
}

function storeIpv4(to: usize, from: usize): void {
  v128.store(to, i64x2(0, IPV4_MAPPED | ((<u64>load<u32>(from)) << 32)));
}

/**
 * version and header length 1 | DSCP and ECN 1 | length 2 | id 2 | flags and offset 2 |
 * TTL 1 | protocol 1 | checksum 2 | source 4 | destination 4 | options
 */
function readIpv4(at: usize, end: usize, depth: i32): void {
  const payloadAt = at + (be8(at) & 0x0f) * 4;
  // Segmentation offload leaves the length at 0 in a capture taken on the sender.
  const totalBytes = be16(at + 2);
  if (totalBytes) end = min(end, at + totalBytes);
  if (payloadAt < at + 20 || payloadAt > end) return count(Counter.Malformed);

  packet.dscp = be8(at + 1) >> 2;
  storeIpv4(packetKey, at + 12);
  storeIpv4(packetKey + ADDRESS_BYTES, at + 16);
  const protocol = be8(at + 9);
  const fragment = be16(at + 6);
  if (fragment & (IPV4_MORE_FRAGMENTS | IPV4_OFFSET_MASK)) {
    const offset = (fragment & IPV4_OFFSET_MASK) * 8;
    const isLast = !(fragment & IPV4_MORE_FRAGMENTS);
    addFragment(protocol, be16(at + 4), offset, isLast, payloadAt, end, depth);
  } else {
    readIpPayload(protocol, payloadAt, end, depth);
  }
}

/** version, class and flow 4 | payload length 2 | next header 1 | hops 1 | addresses 32 */
function readIpv6(at: usize, end: usize, depth: i32): void {
  if (at + 40 > end) return count(Counter.Malformed);
  const payloadBytes = be16(at + 4);
  if (payloadBytes) end = min(end, at + 40 + payloadBytes);
  packet.dscp = (be16(at) >> 6) & 0x3f;
  copyPair(packetKey, at + 8);
  readIpPayload(be8(at + 6), at + 40, end, depth);
}

/** next header 1 | length 1 | ..., where a fragment header has offset and flags 2 | id 4 */
function readExtension(protocol: u32, at: usize, end: usize, depth: i32): void {
  if (depth > MAX_DEPTH) return count(Counter.TooDeep);
  if (at + 8 > end) return count(Counter.Malformed);
  if (protocol == PROTOCOL_FRAGMENT) {
    const fragment = be16(at + 2);
    const isLast = !(fragment & IPV6_MORE_FRAGMENTS);
    return addFragment(
      be8(at),
      be32(at + 4),
      fragment & IPV6_OFFSET_MASK,
      isLast,
      at + 8,
      end,
      depth,
    );
  }
  if (protocol == PROTOCOL_AUTHENTICATION) packet.sealed = true;
  const bytes = protocol == PROTOCOL_AUTHENTICATION ? (be8(at + 1) + 2) * 4 : (be8(at + 1) + 1) * 8;
  if (at + bytes > end) count(Counter.Malformed);
  else readIpPayload(be8(at), at + bytes, end, depth);
}

export function readIpPayload(protocol: u32, at: usize, end: usize, depth: i32): void {
  if (protocol == PROTOCOL_UDP) return readUdp(at, end, depth);
  switch (protocol) {
    case PROTOCOL_TCP:
      return readTcp(at, end);
    case PROTOCOL_SCTP:
      return readSctp(at, end);
    case PROTOCOL_IPV4:
    case PROTOCOL_IPV6:
      return readIp(at, end, depth + 1);
    case PROTOCOL_GRE:
      return readGre(at, end, depth + 1);
    case PROTOCOL_MPLS:
      return readEtherType(TYPE_MPLS, at, end, depth + 1);
    case PROTOCOL_ESP:
      if (!readEsp(at, end, depth + 1)) count(Counter.EncryptedEsp);
      return;
    case PROTOCOL_HOP_BY_HOP:
    case PROTOCOL_ROUTING:
    case PROTOCOL_FRAGMENT:
    case PROTOCOL_AUTHENTICATION:
    case PROTOCOL_DESTINATION_OPTIONS:
      return readExtension(protocol, at, end, depth + 1);
    // An ICMP error quotes a packet, but the quotation is no traffic.
    case PROTOCOL_ICMP:
    case PROTOCOL_ICMPV6:
      return count(Counter.Icmp);
  }
  count(Counter.OtherIp);
}
