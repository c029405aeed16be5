import { z } from 'zod';
import { count, direction, measured } from './quality.ts';
import { pageQuery, range, rangeQuery, timeUs } from './range.ts';

export const cause = z.enum([
  'uplink-loss',
  'downlink-loss',
  'jitter',
  'delay',
  'handover',
  'backhaul',
  'core',
  'one-way-audio',
]);
export type Cause = z.infer<typeof cause>;

/** From 0 to 1: how sure it is that the cell is at fault, and not a few unlucky calls. */
const confidence = z.number();
const confidenceLevel = z.enum(['low', 'medium', 'high']);
export type ConfidenceLevel = z.infer<typeof confidenceLevel>;

export const finding = z.object({
  cause,
  /** Null when it is both, or when the cause has none. */
  direction: direction.nullable(),
  confidence,
  confidenceLevel,
  /** One line, such as "Uplink loss of 7.9%". */
  summary: z.string(),
  /** The figures behind it, as sentences… */
  evidence: z.array(z.string()),
  /** …and as numbers. `typical` is the same figure in the other cells. */
  figures: z.array(
    z.object({
      label: z.string(),
      value: z.number(),
      unit: z.enum(['%', 'ms', 'R', 'calls', 'handovers', 'cells']),
      typical: measured,
    }),
  ),
  /** What would fix it. */
  fix: z.string(),
  /** For `handover`: the pair, and the one of the two that is not this cell. */
  neighbour: z.object({ cell: z.string(), from: z.string(), to: z.string() }).nullable(),
  /** For `backhaul` and `core`: the cells that are hit together, up to 100 of `cellCount`. */
  group: z
    .object({ site: z.string().nullable(), cellCount: count, cells: z.array(z.string()) })
    .nullable(),
  /** A call that shows it. Null when no call claims the media. */
  exampleCallKey: z.string().nullable(),
});
export type Finding = z.infer<typeof finding>;

export const cellDiagnosis = z.object({
  cell: z.string(),
  /** From 1, the worst. */
  rank: count,
  site: z.string(),
  /** Calls with media in the cell: the independent samples. */
  calls: count,
  /** The R points that the network took from the average call, in the worse direction. */
  costPerCall: measured,
  /** The part of that cost which the evidence bears out. It orders the cells. */
  provenCost: z.number(),
  /** In `cause`; or, without one, in the cell being sound. */
  confidence,
  confidenceLevel,
  cause: cause.nullable(),
  /** The likeliest first, which is `cause`. Empty for a sound cell. */
  findings: z.array(finding),
});
export type CellDiagnosis = z.infer<typeof cellDiagnosis>;

export const diagnosisQuery = rangeQuery.extend(pageQuery.shape);

/** GET /api/v1/diagnosis?from&to&limit&offset: the cells with media, worst first. */
export const diagnosisResponse = z.object({
  range: range.nullable(),
  total: count,
  /** How many of them have a cause. */
  degraded: count,
  cells: z.array(cellDiagnosis),
});
export type DiagnosisResponse = z.infer<typeof diagnosisResponse>;

/** GET /api/v1/cells/{cell}/diagnosis?from&to. It is null for a cell with no media in the range. */
export const cellDiagnosisResponse = z.object({
  range: range.nullable(),
  diagnosis: cellDiagnosis.nullable(),
});
export type CellDiagnosisResponse = z.infer<typeof cellDiagnosisResponse>;

export const alert = z.object({
  id: z.string(),
  state: z.enum(['open', 'resolved']),
  severity: z.enum(['warning', 'critical']),
  /** Whether it passed a fixed threshold, or only left the cell's own baseline. */
  trigger: z.enum(['threshold', 'baseline']),
  cause,
  /** A line that stands alone, such as "Uplink loss of 7.9% in cell 001-01-105218". */
  title: z.string(),
  /** The worst cell, which is the one to link to. */
  cell: z.string(),
  /** Every cell that it covers, worst first. */
  cells: z.array(z.string()),
  /** As last seen. */
  finding,
  openedUs: timeUs,
  lastSeenUs: timeUs,
  resolvedUs: timeUs.nullable(),
  /** `merged` into a wider alert; `no-traffic` means that recovery was never seen. */
  resolution: z.enum(['recovered', 'merged', 'no-traffic']).nullable(),
  /** `atUs` is by the wall clock, unlike every other time. */
  acknowledged: z.object({ atUs: timeUs, by: z.string().nullable() }).nullable(),
});
export type Alert = z.infer<typeof alert>;

export const alertsQuery = pageQuery.extend({
  state: z.enum(['open', 'resolved', 'all']).default('all'),
  cell: z.string().max(100).optional(),
});

/** GET /api/v1/alerts?state&cell&limit&offset: the open ones, then the latest resolved. */
export const alertsResponse = z.object({
  /** The packet time that has been judged. Null until some has. */
  evaluatedUs: timeUs.nullable(),
  open: count,
  total: count,
  alerts: z.array(alert),
});
export type AlertsResponse = z.infer<typeof alertsResponse>;

/** POST /api/v1/alerts/{id}/acknowledge answers with the `alert`. The body is optional. */
export const acknowledgeBody = z.object({ by: z.string().trim().min(1).max(100).optional() });
