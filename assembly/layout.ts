/**
 * What the kernel and its host agree on. This file is compiled as AssemblyScript and as
 * TypeScript, so it holds only constants and enums.
 *
 * A record is an array of f64 in kernel memory, indexed by its enum. Addresses take 16 bytes, with
 * IPv4 mapped into IPv6, and a pair is the source followed by the destination.
 */

export const ADDRESS_BYTES = 16;
/** Captures that can be merged in one run. */
export const MAX_SOURCES = 512;
/** Each source's read buffer. No record of a capture may be larger. */
export const SOURCE_BUFFER_BYTES = 1 << 19;
export const MAX_WINDOW_PACKETS = 4096;
/** The most that one packet takes in a window's timing. */
export const MAX_TIMING_ENTRY_BYTES = 20;
export const MAX_TIMING_BYTES = (MAX_WINDOW_PACKETS + 1) * MAX_TIMING_ENTRY_BYTES;
export const WINDOW_MS = 5000;

/** Why a source gave no further packet. */
export enum SourceState {
  Ready,
  NeedsBytes,
  Ended,
  /** It ended inside a record. */
  CutOff,
  NotACapture,
  /** A record's length is impossible, so nothing after it can be found. */
  Damaged,
}

export enum Counter {
  Packets,
  Udp,
  Tcp,
  Sctp,
  Icmp,
  GtpU,
  EncryptedEsp,
  OtherIp,
  NotIp,
  Rtp,
  Malformed,
  /** Packets that the capture's snap length cut short. */
  Snapped,
  UnknownLinkType,
  /** The last unknown link type: a value, not a count. */
  LastUnknownLinkType,
  TooDeep,
  FragmentsAbandoned,
  StreamsRefused,
  /** First packets that had to make room while they still awaited a second. */
  CandidatesDisplaced,
  /** Packets that the capturing tool says it dropped, from pcapng statistics. */
  CaptureDrops,
  Count,
}

/** What the kernel hands to the host, because it is not media. */
export enum SignalKind {
  SipDatagram,
  Rtcp,
  TcpSegment,
  SctpChunk,
  GtpControl,
  Hep,
}

export enum SignalField {
  Kind,
  TimeUs,
  Addresses,
  SrcPort,
  DstPort,
  /** The outer address pair, or 0 outside GTP-U. */
  Tunnel,
  Payload,
  PayloadBytes,
  /** TCP's sequence number, or SCTP's TSN. */
  Sequence,
  /** TCP's flags, or the SCTP chunk's. */
  Flags,
  Count,
}

export enum WindowField {
  Addresses,
  SrcPort,
  DstPort,
  Ssrc,
  StartUs,
  EndUs,
  Packets,
  Duplicates,
  /** -1 until the stream has carried voice. */
  PayloadType,
  /** As declared by the host, or else as inferred from the payloads. */
  Format,
  /** The tunnel's marking if it has one, or else the packet's own. */
  Dscp,
  /** The outer address pair, or 0 outside GTP-U. */
  Tunnel,
  /** The pair before the tunnel moved, if that is what opened this window; else 0. */
  PreviousTunnel,
  /** A `TunnelDirection`. */
  TunnelDirection,
  Timing,
  TimingBytes,
  Count,
}

/** From 5G's PDU session container (TS 38.415). */
export enum TunnelDirection {
  Unknown,
  Downlink,
  Uplink,
}

/** How to read a payload. The five that can be inferred come first, the likeliest leading. */
export enum Format {
  AmrWbEfficient,
  AmrWbOctet,
  AmrEfficient,
  AmrOctet,
  Evs,
  EvsHeaderFull,
  G729,
  G723,
  Pcmu,
  Pcma,
  Opus,
  /** Voice whose payload says nothing to us, or is encrypted. */
  Opaque,
  ComfortNoise,
  /** RFC 4733 events. */
  Event,
  Unknown,
}

export enum FrameKind {
  Speech,
  /** Comfort noise: the sender is in DTX. */
  Sid,
  /** DTMF or a keep-alive. It takes a sequence number, but its timestamp is no sampling time. */
  Event,
  NoData,
}

/** A mode is the codec's frame type. EVS in AMR-WB IO mode adds this to AMR-WB's. */
export const MODE_EVS_IO = 16;
export const MODE_UNKNOWN = 31;

/** The inputs and results of measuring one window. */
export enum MeasureField {
  // In.
  ClockHz,
  /** The emulated buffer's policy, and its depth if it has a fixed one. */
  Policy,
  BufferMs,
  /** A hold, in ms from the window's first packet. A silence that touches it is no fault. */
  PauseFromMs,
  PauseToMs,

  // In, as the window begins; out, as it ends.
  JitterMs,
  /** How far above the least recent delay the last packet arrived. */
  QueuedMs,
  PacketTicks,

  // Out.
  Packets,
  Missing,
  /** Packets that an earlier window counted as missing. */
  Recovered,
  Reordered,
  Discarded,
  /** The delay that the buffer added, on average. */
  BufferDelayMs,
  SpeechExpected,
  SpeechLost,
  SpeechDiscarded,
  /** The sums of the priorities of all speech, of the lost (estimated), and of the discarded. */
  PriorityExpected,
  PriorityLost,
  PriorityDiscarded,
  /** A `Basis`. */
  PriorityBasis,
  BurstRatio,
  Bursts,
  BurstPackets,
  BurstLost,
  LongestGapMs,
  /** The gap before the window's first packet. */
  LeadingGapMs,
  JitterSamples,
  JitterSumMs,
  JitterMaxMs,
  Mode,
  /** Timestamp ticks and arrival time over the same steps, from which a clock rate follows. */
  SpanTicks,
  SpanMs,
  Count,
}
