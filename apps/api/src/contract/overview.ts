import { z } from 'zod';
import { cellSummary } from './cells.ts';
import { count, directions, measured, quality, signalling, trendPoint } from './quality.ts';
import { range, timeUs } from './range.ts';

export const networkTotals = directions.extend({
  ...signalling.shape,
  calls: count,
  answeredCalls: count,
  /** Calls with any fault. */
  faultyCalls: count,
  oneWayCalls: count,
  /** Of answered calls. */
  oneWayPercent: measured,
  handovers: count,
  /**
   * Every stream as its listener heard it, claimed by a call or not. `uplink` and `downlink`
   * cover radio links alone, so a capture of fixed lines has only this.
   */
  streams: quality.nullable(),
});
export type NetworkTotals = z.infer<typeof networkTotals>;

/** GET /api/v1/overview?from&to */
export const overviewResponse = z.object({
  range: range.nullable(),
  totals: networkTotals.extend({
    cells: count,
    /** Streams that no call claims. */
    unattributedStreams: count,
  }),
  /** The period of the same length just before. Null if it had no traffic. */
  previous: networkTotals.extend({ range }).nullable(),
  trend: z.array(trendPoint.extend({ streams: quality.nullable() })),
  /** Up to 10: the often silent, then by `networkCost`. /api/v1/diagnosis weighs the evidence. */
  worstCells: z.array(cellSummary),
});
export type OverviewResponse = z.infer<typeof overviewResponse>;

/** GET /api/v1/capture-loss: packets that a probe missed although RTCP shows that they arrived. */
export const captureLossResponse = z.object({
  /** It covers the two newest clock hours of the data, from this time. */
  fromUs: timeUs.nullable(),
  probes: z.array(
    z.object({ probeId: z.string(), expected: count, captureLost: count, percent: measured }),
  ),
});
export type CaptureLossResponse = z.infer<typeof captureLossResponse>;
