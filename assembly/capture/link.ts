// Link layers, and what lies between them and IP.
import { Counter, TunnelDirection } from '../layout';
import { count, counterRecord, put } from '../records';
import { be16, be8 } from '../wire';
import { readIp } from './ip';
import { packet } from './packet';

/** Headers that carry another packet may nest this deep. */
export const MAX_DEPTH = 12;

const LINK_BSD_LOOPBACK = 0;
const LINK_ETHERNET = 1;
const LINK_RAW_BSD = 12;
const LINK_RAW_OPENBSD = 14;
const LINK_RAW = 101;
const LINK_OPENBSD_LOOPBACK = 108;
const LINK_LINUX_COOKED = 113;
const LINK_IPV4 = 228;
const LINK_IPV6 = 229;
const LINK_LINUX_COOKED_V2 = 276;

const TYPE_IPV4 = 0x0800;
const TYPE_IPV6 = 0x86dd;
const TYPE_VLAN = 0x8100;
const TYPE_QINQ = 0x88a8;
const TYPE_QINQ_OLD = 0x9100;
export const TYPE_MPLS = 0x8847;
const TYPE_MPLS_MULTICAST = 0x8848;
const TYPE_PPPOE_SESSION = 0x8864;
const TYPE_BRIDGED_ETHERNET = 0x6558;

const PPP_IPV4: u32 = 0x0021;
const PPP_IPV6: u32 = 0x0057;
const MPLS_BOTTOM_OF_STACK: u32 = 0x01;

export function readFrame(linkType: u32, at: usize, end: usize): void {
  packet.tunnelled = false;
  packet.tunnelDscp = 0;
  packet.checksumAt = 0;
  packet.sealed = packet.reassembled = false;
  packet.tunnelDirection = TunnelDirection.Unknown;
  switch (linkType) {
    case LINK_ETHERNET:
      return readEthernet(at, end, 0);
    case LINK_LINUX_COOKED:
      return readTypedHeader(at + 14, at + 16, end, 0);
    case LINK_LINUX_COOKED_V2:
      return readTypedHeader(at, at + 20, end, 0);
    case LINK_BSD_LOOPBACK:
    case LINK_OPENBSD_LOOPBACK:
      return readIp(at + 4, end, 0);
    case LINK_RAW:
    case LINK_RAW_BSD:
    case LINK_RAW_OPENBSD:
    case LINK_IPV4:
    case LINK_IPV6:
      return readIp(at, end, 0);
  }
  count(Counter.UnknownLinkType);
  put(counterRecord, Counter.LastUnknownLinkType, linkType);
}

/** destination 6 | source 6 | type 2 */
export function readEthernet(at: usize, end: usize, depth: i32): void {
  readTypedHeader(at + 12, at + 14, end, depth);
}

function readTypedHeader(typeAt: usize, payloadAt: usize, end: usize, depth: i32): void {
  if (payloadAt > end) count(Counter.Malformed);
  else readEtherType(be16(typeAt), payloadAt, end, depth);
}

export function readEtherType(type: u32, at: usize, end: usize, depth: i32): void {
  if (depth > MAX_DEPTH) return count(Counter.TooDeep);
  switch (type) {
    case TYPE_IPV4:
    case TYPE_IPV6:
      return readIp(at, end, depth);
    case TYPE_VLAN:
    case TYPE_QINQ:
    case TYPE_QINQ_OLD:
      return readTypedHeader(at + 2, at + 4, end, depth + 1);
    case TYPE_MPLS:
    case TYPE_MPLS_MULTICAST:
      return readMpls(at, end, depth + 1);
    case TYPE_PPPOE_SESSION:
      return readPppoe(at, end, depth + 1);
    case TYPE_BRIDGED_ETHERNET:
      return readEthernet(at, end, depth + 1);
  }
  count(Counter.NotIp);
}

/** Each label: label 20 bits | class 3 | bottom of stack 1 | TTL 8. The payload has no type. */
function readMpls(at: usize, end: usize, depth: i32): void {
  do {
    at += 4;
    if (at >= end) return count(Counter.Malformed);
  } while (!(be8(at - 2) & MPLS_BOTTOM_OF_STACK));

  // RFC 4385: the first nibble is an IP version, or 0 for a pseudowire's control word. A
  // pseudowire may also lack that word, and then its MAC address can begin with anything.
  const nibble = be8(at) >> 4;
  if (nibble == 4 || nibble == 6) return readIp(at, end, depth);
  const hasControlWord = at + 2 <= end && be16(at) == 0;
  readEthernet(hasControlWord ? at + 4 : at, end, depth);
}

/** version and type 1 | code 1 | session 2 | length 2 | PPP protocol 2 */
function readPppoe(at: usize, end: usize, depth: i32): void {
  if (at + 8 > end) return count(Counter.Malformed);
  const protocol = be16(at + 6);
  if (protocol == PPP_IPV4 || protocol == PPP_IPV6) readIp(at + 8, end, depth);
  else count(Counter.NotIp);
}
