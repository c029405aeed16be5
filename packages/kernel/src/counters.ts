import { Counter } from '@cellmos/assembly/layout';

const FIELDS = {
  packets: Counter.Packets,
  udp: Counter.Udp,
  tcp: Counter.Tcp,
  sctp: Counter.Sctp,
  icmp: Counter.Icmp,
  gtpU: Counter.GtpU,
  encryptedEsp: Counter.EncryptedEsp,
  otherIp: Counter.OtherIp,
  notIp: Counter.NotIp,
  rtp: Counter.Rtp,
  malformed: Counter.Malformed,
  snapped: Counter.Snapped,
  unknownLinkType: Counter.UnknownLinkType,
  lastUnknownLinkType: Counter.LastUnknownLinkType,
  tooDeep: Counter.TooDeep,
  fragmentsAbandoned: Counter.FragmentsAbandoned,
  streamsRefused: Counter.StreamsRefused,
  candidatesDisplaced: Counter.CandidatesDisplaced,
  captureDrops: Counter.CaptureDrops,
};

export type CaptureCounters = Record<keyof typeof FIELDS, number>;

export function readCounters(read: (field: number) => number): CaptureCounters {
  const entries = Object.entries(FIELDS).map(([name, field]) => [name, read(field)]);
  return Object.fromEntries(entries) as CaptureCounters;
}
