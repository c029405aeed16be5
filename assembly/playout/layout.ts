/** What the playout kernel and its host agree on. It is compiled as AssemblyScript and TypeScript. */

export enum PolicyKind {
  Fixed,
  Ramjee1,
  Ramjee2,
  Ramjee3,
  Ramjee4,
  Fuzzy,
  Erlang,
  Quantile,
  Receiver,
  Count,
}

/** One replayed packet, as f64. Times and sequence numbers count from the window's lead-in. */
export enum TraceField {
  TimeMs,
  Seq,
  /** A `FrameKind`. */
  Kind,
  Marker,
  /** The one-way delay, less an unknown constant. */
  TransitMs,
  /** The greatest transit that would have been in time. */
  PlayoutMs,
  Late,
  Count,
}

/** When every packet has been late for this long, a receiver starts afresh from the present one. */
export const RESYNC_AFTER_MS = 200;

/** The most that a similarity search looks through, and the longest segment that it looks for. */
export const MAX_SEARCH_SAMPLES = 2048;
