export type { CodecName } from './call/codecs.ts';
export {
  DEMO_CELLS,
  DEMO_FAULTS,
  DEMO_HISTORY_S,
  DEMO_OPTIONS,
  demoTraffic,
  type DemoOptions,
} from './demo.ts';
export { FAULT_KINDS, type Fault, type FaultKind, type PlantedFault } from './network/faults.ts';
export type { Cell, Site } from './network/layout.ts';
export type { SimulationOptions } from './options.ts';
export { Simulation } from './simulation.ts';
export type {
  CallTruth,
  CellTruth,
  HandoverTruth,
  LinkTruth,
  SideTruth,
  StreamTruth,
  Truth,
} from './truth.ts';

export { GilbertChain, type GilbertOptions } from './gilbert.ts';
export { Random } from './random.ts';

export { addressBytes } from './packets/address.ts';
export { amrPayload, type AmrCodec, type AmrFrame, type AmrOptions } from './packets/amr.ts';
export { concat } from './packets/bytes.ts';
export {
  LINK_ETHERNET,
  pcap,
  pcapng,
  type CapturedPacket,
  type CaptureOptions,
} from './packets/capture-file.ts';
export { ethernet, type EthernetOptions } from './packets/ethernet.ts';
export { gtpu, GTPU_END_MARKER, GTPU_PORT, type GtpuOptions } from './packets/gtpu.ts';
export { DSCP_EF, fragment, ip, ipv4, ipv6, type IpOptions } from './packets/ip.ts';
export {
  ntpMiddle,
  rtcpCname,
  rtcpReceiverReport,
  rtcpSenderReport,
  type ReceiverReportOptions,
  type ReportBlock,
  type SenderReportOptions,
} from './packets/rtcp.ts';
export { rtp, type RtpOptions } from './packets/rtp.ts';
export {
  accessNetworkInfo,
  sdp,
  sip,
  type AccessCell,
  type SdpFormat,
  type SdpOptions,
  type SipOptions,
} from './packets/sip.ts';
export { ipUdp, udp, type Flow, type UdpOptions } from './packets/udp.ts';
