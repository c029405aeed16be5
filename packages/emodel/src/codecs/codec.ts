import type { Band } from '../scales.ts';

/** A planning value and where it comes from. */
export interface Sourced {
  readonly value: number;
  readonly source: string;
  /** False only where a standard or the integrated model's paper gives it for this very codec. */
  readonly estimated: boolean;
}

/** One mode of one codec. */
export interface Codec {
  /** The SDP encoding name in upper case. */
  readonly name: string;
  /** Null where the name leaves no choice of mode. */
  readonly modeKbps: number | null;
  readonly band: Band;
  /** Equipment impairment, on the band's own scale, for listening with a handset. */
  readonly ie: Sourced;
  /** Packet-loss robustness, on the band's own scale. */
  readonly bpl: Sourced;
  /** The loss term takes BurstR to this power: 1 is G.107's rule, and 0 ignores bursts. */
  readonly burstExponent: Sourced;
  /** Encoding and decoding, with one frame in a packet. */
  readonly delayMs: Sourced;
  /** Whether this mode is assumed when the real one is unknown. */
  readonly usual: boolean;
}

const BURST_EXPONENT: Record<Band, Sourced> = {
  narrowband: { value: 1, source: 'ITU-T G.107', estimated: false },
  wideband: { value: 0, source: 'ITU-T G.107.1 has no burst term', estimated: false },
  fullband: { value: 0, source: 'ITU-T G.107.2 (2019) has no burst term', estimated: false },
};

type Mode = [modeKbps: number | null, band: Band, ie: Sourced, bpl: Sourced];

/** The rows of one codec, from a table of its modes. */
export function codecModes(
  codec: { name: string; delayMs: Sourced; usualKbps?: number },
  modes: Mode[],
): Codec[] {
  const { name, delayMs, usualKbps = null } = codec;
  return modes.map(([modeKbps, band, ie, bpl]) => {
    const burstExponent = BURST_EXPONENT[band];
    return { name, modeKbps, band, ie, bpl, burstExponent, delayMs, usual: modeKbps === usualKbps };
  });
}
