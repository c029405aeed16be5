/** What the kernel's priority code and its host agree on. Both languages compile this file. */

/** A priority is in proportion to the damage that losing the packet is expected to do. */
export const MAX_PRIORITY = 15;
/** The mean over active speech, in every codec. */
export const SPEECH_PRIORITY = 5;
export const ONSET_PRIORITY = 10;

export const MAX_PAYLOAD_BYTES = 65535;
export const MAX_PACKET_BYTES = 1 << 17;
export const MAX_FREQUENCIES = 16;

/** The fitted model: one hidden layer over this many features of a frame. */
export const FEATURES = 16;
export const HIDDEN_UNITS = 8;

export enum Method {
  Fitted,
  Paper,
}

/** What a priority was worked out from. */
export enum Basis {
  FrameKind,
  Bitstream,
}

/** RFC 2597's drop precedences, the last to be dropped first. */
export enum DropClass {
  Af41,
  Af42,
  Af43,
}

/** Which IP headers of a packet in GTP-U are marked: a set of bits. */
export enum Headers {
  Inner = 1,
  Outer = 2,
}

/** A codec's tuned constants, as f32. The network's weights follow. */
export enum ModelField {
  /** The paper's formula: what multiplies the codebook gain, its silence test, and its scale. */
  CodeGainScale,
  SilenceGain,
  PaperScale,
  /** The codebook gain below which "drop silence first" takes a frame for silence. */
  QuietDb,
  OutputBias,
  Count = 8,
}

/** The last frame that was read, as f32. */
export enum FrameField {
  /** The line spectral frequencies in radians. */
  Frequencies = 0,
  /** This and the next two have four places, one for each subframe. */
  Lags = 16,
  PitchGains = 20,
  /** The RMS of the fixed codebook's part of the excitation, in dB. */
  CodeGainsDb = 24,
  Features = 28,
  Order = 44,
  Subframes,
  // The terms of the paper's formula. Codebook gains are not yet scaled.
  DeltaLpc,
  DeltaPitch,
  DeltaPitchGain,
  DeltaCodeGain,
  MeanPitchGain,
  MeanCodeGain,
  Count,
}

export enum RatingField {
  Priority,
  Basis,
  Silent,
  DropClass,
  Count,
}

export enum MarkCounter {
  Af41,
  Af42,
  Af43,
  /** Those of the above that were rated by frame kind alone. */
  ByFrameKind,
  /** Voice that came in IP fragments, which are left as they are. */
  Fragmented,
  Count,
}

/** A packet of a measured window, as f64. */
export enum TraceField {
  /** From the sending of the window's first packet. */
  SentMs,
  Priority,
  /** A `FrameKind`. */
  Kind,
  Discarded,
  /** The speech packets that were lost just before it, and the priority estimated for each. */
  LostBefore,
  LostPriority,
  Count,
}
