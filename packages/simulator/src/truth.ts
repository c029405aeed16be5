import type { CodecName } from './call/codecs.ts';
import type { Direction, PlantedFault } from './network/faults.ts';
import type { Cell, Site } from './network/layout.ts';

/** What really happened. Times in microseconds are Unix times. */
export interface Truth {
  seed: number;
  startUs: number;
  endUs: number;
  /** Every packet in the capture. */
  packets: number;
  sites: Site[];
  cells: CellTruth[];
  faults: PlantedFault[];
  calls: CallTruth[];
  streams: StreamTruth[];
}

/** RTP packets between a cell's handsets and the probe. */
export interface LinkTruth {
  /** By the handsets on the uplink; past the probe on the downlink. */
  sent: number;
  lost: number;
  /** The part of `lost` that fell in the gap of a handover out of this cell. */
  lostInHandover: number;
  /** Stopped by one-way audio or a dropped call. These are in neither `sent` nor `lost`. */
  blocked: number;
}

export interface CellTruth extends Cell {
  /** Answered calls that the cell served at some time. */
  calls: number;
  uplink: LinkTruth;
  downlink: LinkTruth;
}

export type Role = 'caller' | 'callee';
export type Mobility = 'fixed' | 'stationary' | 'moving';

export interface HandoverTruth {
  side: Role;
  from: string;
  to: string;
  /** When the new cell took over, at the end of the gap. */
  atUs: number;
  /** How long the radio link was down. */
  gapMs: number;
  /** Uplink RTP packets that fell in the gap: few or none if the speaker was silent. */
  uplinkLost: number;
  /** Whether the base station changed, and so the tunnel. */
  siteChanged: boolean;
  /** The method of the first request or response that named the new cell. */
  namedBy: string | null;
}

export interface SideTruth {
  uri: string;
  /** The handset's address. */
  address: string | null;
  mobility: Mobility;
  /** In the order visited. */
  cells: string[];
}

export type Outcome = 'in-progress' | 'completed' | 'dropped' | 'failed' | 'cancelled';

export interface CallTruth {
  callId: string;
  codec: CodecName;
  outcome: Outcome;
  /** The final response to the INVITE. */
  status: number | null;
  startUs: number;
  answerUs: number | null;
  endUs: number | null;
  caller: SideTruth;
  callee: SideTruth;
  /** Moving if either side moved. */
  mobility: Mobility;
  /** Each once: the caller's, then the callee's. */
  cells: string[];
  handovers: HandoverTruth[];
  /** The mean end-to-end round trip of the RTCP exchanges that completed. */
  rttMs: number | null;
  faults: 'one-way-audio'[];
}

/** An RTP stream, as the probe can know it. */
export interface StreamTruth {
  src: string;
  srcPort: number;
  dst: string;
  dstPort: number;
  ssrc: number;
  callId: string;
  codec: CodecName;
  bitrateKbps: number;
  /** Whose radio link it crosses, and which way. */
  side: Role;
  direction: Direction;
  packets: number;
  /** Missing between the first and the last that the probe saw. */
  lost: number;
  /** The RFC 3550 estimate, over every packet but the first. */
  jitterMeanMs: number | null;
  jitterMaxMs: number | null;
}
