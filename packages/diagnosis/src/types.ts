import type { Direction } from '@cellmos/scoring';

export type Cause =
  | 'uplink-loss'
  | 'downlink-loss'
  | 'jitter'
  | 'delay'
  | 'handover'
  | 'backhaul'
  | 'core'
  | 'one-way-audio';

export type ConfidenceLevel = 'low' | 'medium' | 'high';

export interface Figure {
  label: string;
  value: number;
  unit: '%' | 'ms' | 'R' | 'calls' | 'handovers' | 'cells';
  /** The same figure in the other cells. */
  typical: number | null;
}

export interface Finding {
  cause: Cause;
  direction: Direction | null;
  /** From 0 to 1: how sure it is that the cell is at fault, and not a few unlucky calls. */
  confidence: number;
  confidenceLevel: ConfidenceLevel;
  summary: string;
  /** Whole sentences. */
  evidence: string[];
  figures: Figure[];
  fix: string;
  /** For `handover`. `cell` is the other one of the pair. */
  neighbour: { cell: string; from: string; to: string } | null;
  /** For `backhaul` and `core`. `cells` holds up to 100, worst first. */
  group: { site: string | null; cellCount: number; cells: string[] } | null;
  exampleCallKey: string | null;
}

export interface CellDiagnosis {
  cell: string;
  /** From 1, the worst. */
  rank: number;
  site: string;
  /** Calls with media in the cell. */
  calls: number;
  /** The R points that the network took from the average call, in the worse direction. */
  costPerCall: number | null;
  /** The part of that cost which the evidence bears out. */
  provenCost: number;
  /** In `cause`; or, without one, in the cell being sound. */
  confidence: number;
  confidenceLevel: ConfidenceLevel;
  cause: Cause | null;
  /** The likeliest first. */
  findings: Finding[];
}

/** A call that reaches one of these is affected. */
export interface Limits {
  /** Lost packets; or, for jitter, discarded ones. */
  lossPercent: number;
  jitterMs: number;
  /** Between the probe and the handset. */
  legRttMs: number;
  handoverGapMs: number;
}

export const DEFAULT_LIMITS: Limits = {
  lossPercent: 1.5,
  jitterMs: 30,
  legRttMs: 250,
  handoverGapMs: 250,
};

export interface DiagnosisOptions {
  limits?: Limits;
  /** The inventory's site of each cell that it has. */
  sites?: ReadonlyMap<string, string>;
}
