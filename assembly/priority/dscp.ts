// Rewrites the DSCP of an IP header in place.
import { be16, be8 } from '../wire';

const IPV4_DSCP_MASK: u32 = 0x00fc;
const IPV6_DSCP_MASK: u32 = 0x0fc0;
const IPV4_CHECKSUM: usize = 10;

function store16(at: usize, value: u32): void {
  store<u16>(at, bswap<u16>(<u16>value));
}

/** RFC 1624, equation 3. */
function adjusted(checksum: u32, before: u32, after: u32): u32 {
  let sum = (~checksum & 0xffff) + (~before & 0xffff) + after;
  sum = (sum & 0xffff) + (sum >> 16);
  return ~(sum + (sum >> 16)) & 0xffff;
}

/**
 * `coveringAt` is the nearest tunnel checksum around the header, or 0. A change and the checksum
 * that makes up for it sum to nothing, so only one checksum ever moves: IPv4's own, or that one.
 */
export function setDscp(at: usize, coveringAt: usize, dscp: u32): void {
  const isIpv4 = be8(at) >> 4 == 4;
  const before = be16(at);
  const after = isIpv4
    ? (before & ~IPV4_DSCP_MASK) | (dscp << 2)
    : (before & ~IPV6_DSCP_MASK) | (dscp << 6);
  if (after == before) return;
  store16(at, after);
  if (isIpv4) {
    store16(at + IPV4_CHECKSUM, adjusted(be16(at + IPV4_CHECKSUM), before, after));
  } else if (coveringAt) {
    // To UDP, 0 means that there is no checksum.
    const checksum = adjusted(be16(coveringAt), before, after);
    store16(coveringAt, checksum ? checksum : 0xffff);
  }
}
