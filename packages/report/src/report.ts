// What `cellmos report --json` prints. Null means "not measured"; docs/reports.md explains it.
import type { Breakdown } from '@cellmos/scoring';
import type { Scope, ScopeFigures } from '@cellmos/store';

export type ReportLink = NonNullable<ScopeFigures['uplink']> & {
  breakdown: Breakdown | null;
  impairedMs: number;
};

export type ReportDirections = Record<'uplink' | 'downlink', ReportLink | null>;

export interface Figures
  extends ReportDirections, Omit<ScopeFigures, 'uplink' | 'downlink' | 'byMobility'> {
  /** The R points that the network took, in the worse direction. */
  networkCost: number | null;
  byMobility: Record<keyof ScopeFigures['byMobility'], ReportDirections>;
}

export interface ReportFinding {
  cause: string;
  confidenceLevel: string;
  summary: string;
  evidence: string[];
  fix: string;
  /** The other cell of a bad handover. */
  neighbour: string | null;
  exampleCallId: string | null;
}

export interface ReportCell extends Figures {
  cell: string;
  name: string | null;
  site: string | null;
  region: string | null;
  cause: string | null;
  /** From 0 to 1: in the cause or, without one, in the cell being sound. */
  confidence: number | null;
  /** The likeliest first, which is `cause`. */
  findings: ReportFinding[];
}

export interface Report {
  scope: Scope;
  /** `to` is excluded. Null when nothing is stored. */
  range: { from: string; to: string; bucketMs: number } | null;
  /** By the wall clock. */
  generatedAt: string;
  synthetic: boolean;
  /** The captures, when the report was made from files. */
  sources: string[];
  warnings: string[];
  totals: Figures;
  trend: ({ at: string } & Record<'uplink' | 'downlink', TrendFigures | null>)[];
  /** Worst first. */
  cells: ReportCell[];
  /** The scope's cells that are in the inventory and had no traffic. */
  idleCells: number;
}

export type TrendFigures = Pick<ReportLink, 'mosNetwork' | 'lossPercent' | 'speechMs'>;
