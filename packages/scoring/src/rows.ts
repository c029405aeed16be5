/**
 * What scoring produces, and the store keeps. Times are packet time in microseconds since 1970.
 * `null` always means "not measured".
 */

export type Side = 'caller' | 'callee';
export type Direction = 'uplink' | 'downlink';
export type Mobility = 'fixed' | 'stationary' | 'moving';
/** `radio` is a mobile network of unknown generation. */
export type Access = 'lte' | 'nr' | 'umts' | 'gsm' | 'radio' | 'wifi' | 'fixed';
export type DelayBasis = 'measured' | 'partly-assumed' | 'assumed';
export type Fault = 'one-way-audio' | 'no-audio' | 'mute-gap' | 'dropped' | 'wrong-dscp';
export type Outcome =
  'in-progress' | 'answered' | 'busy' | 'no-answer' | 'cancelled' | 'rejected' | 'failed';

/** Speech is impaired in a window where the network took at least this many R points. */
export const IMPAIRED_NETWORK_COST = 20;

export interface Score {
  /** The scale of `r` and `mos`. */
  band: 'narrowband' | 'wideband' | 'fullband';
  /** The integrated model, with the mobility known when the window was scored. */
  r: number;
  mos: number;
  /**
   * The same for a moving caller. A cell change can come to light long after a window was scored,
   * so totals use these two wherever the call record says `moving`: the call's mobility for a
   * stream, the side's for a link.
   */
  rMoving: number;
  mosMoving: number;
  /** No advantage, a quiet room, and the wideband scale for every codec. */
  rNetwork: number;
  mosNetwork: number;
  /** R points taken from `rNetwork`. Loss, discards and delay are the network's share. */
  codecCost: number;
  lossCost: number;
  discardCost: number;
  delayCost: number;
}

/** One radio link (or fixed access line) of one side, during one window. */
export interface LinkWindow {
  direction: Direction;
  side: Side | null;
  /** MCC-MNC-decimal cell id: the last cell that the side was known to be in. */
  cell: string | null;
  /** The radio end of the GTP-U tunnel, which is all that is known when `cell` is null. */
  baseStation: string | null;
  access: Access;
  /** As known when the window was scored; see `Score.rMoving`. */
  mobility: Mobility;
  /** The cell change that the window holds. */
  handover: { from: string | null; to: string | null } | null;
  /** Measured from the packets, or taken from the receiver's reports less the loss upstream. */
  source: 'rtp' | 'rtcp' | 'rtcp-xr';
  /** Nothing gets through this link. It has a score only if packets were seen to enter it. */
  silent: boolean;
  /** Packets that entered the link. */
  expected: number;
  /** Negative when packets that an earlier window counted as lost turn up. */
  lost: number;
  discarded: number | null;
  /** The weight of `score` in every average. */
  speechMs: number;
  jitterMs: number | null;
  /** The round trip between the probe and this side. */
  legRttMs: number | null;
  score: Score | null;
}

/** Up to 5 s of one stream at one probe. (probeId, streamId, startUs) identifies it. */
export interface StreamWindow {
  probeId: string;
  /** Addresses, ports and SSRC as text. */
  streamId: string;
  startUs: number;
  endUs: number;
  src: string;
  srcPort: number;
  dst: string;
  dstPort: number;
  ssrc: number;
  /** Null for media that no call claims. */
  callKey: string | null;
  callId: string | null;
  /** Whose voice it is. */
  talker: Side | null;
  /** The SDP's encoding name in upper case. */
  codec: string | null;
  codecSource: 'sdp' | 'payload-type' | 'inferred' | 'unknown';
  /** The mode of most speech frames, for a multi-rate codec. */
  modeKbps: number | null;
  clockHz: number;
  packetMs: number;
  dscp: number;

  /** Distinct packets received. It is 0 in a window that only delivers a last RTCP report. */
  packets: number;
  /** Negative when packets that an earlier window counted as lost turn up. */
  lost: number;
  /** Missing from the capture, although the receiver got them. Not part of `lost`. */
  captureLost: number;
  duplicates: number;
  reordered: number;
  /** Too late for the emulated jitter buffer. */
  discarded: number;
  /** The weight of `score` in every average. */
  speechMs: number;
  /** The weight of `jitterMeanMs`. */
  jitterSamples: number;
  jitterMeanMs: number | null;
  jitterMaxMs: number | null;
  /** G.107's BurstR over lost and discarded packets. */
  burstRatio: number | null;
  /** RFC 3611 bursts: how many, the packets that they span, and the bad ones among those. */
  bursts: number;
  burstPackets: number;
  burstLost: number;
  /** The sum of the priorities of the speech sent, and of that which was lost or discarded. */
  priorityExpected: number;
  priorityLost: number;
  /** What the priorities were worked out from. Null without packets. */
  priorityBasis: 'bitstream' | 'frame-kind' | null;
  /** The longest silence that was not DTX. */
  longestGapMs: number;
  /** Loss between the probe and the receiver, from its RTCP. It counts in `score`. */
  onwardLossPercent: number | null;
  /** End to end. Null unless both halves were measured. */
  rttMs: number | null;
  /** Mouth to ear. */
  delayMs: number;
  delayBasis: DelayBasis;
  /** What the listener heard. Null without speech, or for a codec with no planning values. */
  score: Score | null;
  faults: Fault[];
  /** The links that this window says something about: at most one for each side and direction. */
  links: LinkWindow[];
  /** The summary's per-packet timing, kept so that the call can be replayed. */
  timing: Uint8Array;
}

export interface Handover {
  side: Side;
  /** When the new cell was first seen. */
  atUs: number;
  /** How much earlier than `atUs` the change may have been. It is 0 for an exact one. */
  uncertaintyMs: number;
  locatedBy: 'sip' | 'gtp-u' | 'gtp-c';
  from: string | null;
  to: string | null;
  fromBaseStation: string | null;
  toBaseStation: string | null;
  /** The speech gap. Null unless the change is located exactly. */
  gapMs: number | null;
}

export interface CallSide {
  /** Its pseudonym, or its SIP URI where the probe keeps identities in clear. */
  identity: string | null;
  access: Access;
  /** No header named the access, so it follows from the tunnel or the codec. */
  accessAssumed: boolean;
  mobility: Mobility;
  /** In the order visited. */
  cells: string[];
}

/** One arrow of the SIP ladder. */
export interface LadderStep {
  timeUs: number;
  src: string;
  srcPort: number;
  dst: string;
  dstPort: number;
  callId: string;
  /** "INVITE", or "200 OK". */
  label: string;
  /** The CSeq's method. */
  method: string;
  hasSdp: boolean;
  cell: string | null;
}

/** A call's signalling. It is sent again whenever it changes, and the highest revision wins. */
export interface CallRecord {
  /** URL-safe. It differs between two calls that share a Call-ID. */
  callKey: string;
  revision: number;
  callId: string;
  /** The Call-IDs of all its legs, `callId` first. */
  legs: string[];
  startUs: number;
  answerUs: number | null;
  /** Null while it lasts, and when its end was not captured. */
  endUs: number | null;
  lastEventUs: number;
  outcome: Outcome;
  /** From the INVITE to ringing, or to the answer if nothing rang. */
  setupMs: number | null;
  releaseCause: string | null;
  /** Moving if either side moved. */
  mobility: Mobility;
  caller: CallSide;
  callee: CallSide;
  handovers: Handover[];
  /** The faults that signalling shows. A call also has every fault of its windows. */
  faults: Fault[];
  ladder: LadderStep[];
}

export interface RowSink {
  window(window: StreamWindow): void;
  call(call: CallRecord): void;
}
