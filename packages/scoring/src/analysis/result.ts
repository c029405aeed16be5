// What `cellmos analyze --json` prints. Null means "not measured"; docs/analyze.md explains each field.
import type {
  CallSide,
  DelayBasis,
  Fault,
  Handover,
  Mobility,
  Outcome,
  Score,
  Side,
  StreamWindow,
} from '../rows.ts';

/** R points on the wideband scale. */
export interface Breakdown {
  codec: number;
  loss: number;
  discards: number;
  delay: number;
}

export interface Quality {
  r: number | null;
  mos: number | null;
  mosNetwork: number | null;
  /** The R points that loss, discards and delay took. */
  networkCost: number | null;
  breakdown: Breakdown | null;
  speechMs: number;
  impairedMs: number;
  /** Of the worst window with a second of speech or more. */
  worstMosNetwork: number | null;
}

export interface StreamResult
  extends
    Quality,
    Pick<
      StreamWindow,
      | 'src'
      | 'srcPort'
      | 'dst'
      | 'dstPort'
      | 'ssrc'
      | 'callId'
      | 'callKey'
      | 'codec'
      | 'codecSource'
      | 'modeKbps'
      | 'clockHz'
      | 'packetMs'
      | 'dscp'
    > {
  talker: Side | null;
  start: string;
  durationMs: number;
  band: Score['band'] | null;
  packets: number;
  lost: number | null;
  lossPercent: number | null;
  /** Lost and discarded speech, each packet weighted by its priority. */
  weightedLossPercent: number | null;
  priorityBasis: StreamWindow['priorityBasis'];
  captureLost: number;
  duplicates: number;
  reordered: number;
  discarded: number | null;
  jitterMeanMs: number | null;
  jitterMaxMs: number | null;
  burstRatio: number | null;
  /** RFC 3611. */
  bursts: number;
  burstDensityPercent: number | null;
  burstMeanMs: number | null;
  gapDensityPercent: number | null;
  longestGapMs: number;
  onwardLossPercent: number | null;
  rttMs: number | null;
  delayMs: number | null;
  delayBasis: DelayBasis;
  /** Why there is no score. */
  unscored: string | null;
  faults: Fault[];
}

export interface CallResult extends Quality {
  callId: string;
  callKey: string;
  legs: string[];
  start: string;
  durationMs: number | null;
  outcome: Outcome;
  setupMs: number | null;
  releaseCause: string | null;
  mobility: Mobility;
  caller: CallSide;
  callee: CallSide;
  cells: string[];
  handovers: (Omit<Handover, 'atUs'> & { at: string })[];
  faults: Fault[];
}

export interface LinkResult extends Quality {
  expected: number;
  lost: number;
  lossPercent: number;
  discardPercent: number | null;
  jitterMs: number | null;
}

export interface Directions {
  uplink: LinkResult | null;
  downlink: LinkResult | null;
}

export interface CellResult extends Directions {
  cell: string;
  calls: number;
  /** Of the attempts that began here, those that the network did not fail. */
  setupSuccessPercent: number | null;
  /** Of the answered calls that ended here. */
  dropPercent: number | null;
  oneWayCalls: number;
  byMobility: Record<'stationary' | 'moving' | 'handover', Directions>;
}

/** Speech for which only the base station is known. */
export interface BaseStationResult extends Directions {
  baseStation: string;
}

export interface AnalysisResult {
  streams: StreamResult[];
  calls: CallResult[];
  /** Worst first. */
  cells: CellResult[];
  baseStations: BaseStationResult[];
}
