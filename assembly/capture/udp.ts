import { Counter, SignalKind } from '../layout';
import { count } from '../records';
import { queueRtp } from '../rtp/queue';
import { be16, be8 } from '../wire';
import { readEsp } from './esp';
import { readEthernet, readEtherType, TYPE_MPLS } from './link';
import { packet, setPorts } from './packet';
import { signal } from './signal';
import { beginsHep, mentionsSip } from './sip-text';
import { isGtpUserPacket, readGeneve, readGtpU } from './tunnels';

const PORT_GTP_CONTROL: u32 = 2123;
const PORT_GTP_USER: u32 = 2152;
const PORT_ESP: u32 = 4500;
const PORT_VXLAN: u32 = 4789;
const PORT_GENEVE: u32 = 6081;
const PORT_MPLS: u32 = 6635;
const PORT_VXLAN_LINUX: u32 = 8472;
/** DNS, NTP, QUIC and their like live below, and media does not. */
const FIRST_MEDIA_PORT: u32 = 1024;

const RTP_VERSION: u32 = 2;
/** RFC 5761: in the second byte, these are RTCP packet types and never RTP. */
const FIRST_RTCP_TYPE: u32 = 192;
const LAST_RTCP_TYPE: u32 = 223;
const VXLAN_HAS_VNI: u32 = 0x08;
const GTP_VERSION_2: u32 = 2;

/** source port 2 | destination port 2 | length 2 | checksum 2 */
export function readUdp(at: usize, end: usize, depth: i32): void {
  if (at + 8 > end || be16(at + 4) < 8) return count(Counter.Malformed);
  const srcPort = be16(at);
  const dstPort = be16(at + 2);
  const wireEnd = at + be16(at + 4);
  end = min(end, wireEnd);
  if (load<u16>(at, 6)) packet.checksumAt = at + 6;
  at += 8;
  if (at + 8 > end) return count(Counter.Udp);

  if (isGtpUserPacket(at) && (dstPort == PORT_GTP_USER || at + 8 + be16(at + 2) == wireEnd)) {
    return readGtpU(at, end, depth + 1);
  }
  const first = be8(at);
  const isRtpVersion = first >> 6 == RTP_VERSION;
  if ((srcPort == PORT_ESP || dstPort == PORT_ESP) && readEsp(at, end, depth + 1)) return;
  if ((dstPort == PORT_VXLAN || dstPort == PORT_VXLAN_LINUX) && first == VXLAN_HAS_VNI) {
    return readEthernet(at + 8, end, depth + 1);
  }
  if (dstPort == PORT_GENEVE && first >> 6 == 0) return readGeneve(at, end, depth + 1);
  if (dstPort == PORT_MPLS && !isRtpVersion) return readEtherType(TYPE_MPLS, at, end, depth + 1);

  count(Counter.Udp);
  setPorts(srcPort, dstPort);
  if (isRtpVersion) {
    if (min(srcPort, dstPort) < FIRST_MEDIA_PORT) return;
    const type = be8(at + 1);
    if (type < FIRST_RTCP_TYPE || type > LAST_RTCP_TYPE) queueRtp(at, end, wireEnd);
    else if (at + 4 + be16(at + 2) * 4 <= end) signal(SignalKind.Rtcp, at, end, 0, 0);
  } else if (beginsHep(at, end)) {
    signal(SignalKind.Hep, at, end, 0, 0);
  } else if (mentionsSip(at, end)) {
    signal(SignalKind.SipDatagram, at, end, 0, 0);
  } else if (
    (srcPort == PORT_GTP_CONTROL || dstPort == PORT_GTP_CONTROL) &&
    first >> 5 == GTP_VERSION_2
  ) {
    signal(SignalKind.GtpControl, at, end, 0, 0);
  }
}
