import { z } from 'zod';
import { cellSummary } from './cells.ts';
import { count, directions, quality, trendPoint } from './quality.ts';
import { range } from './range.ts';

/** GET /api/v1/overview?from&to */
export const overviewResponse = z.object({
  range: range.nullable(),
  totals: directions.extend({
    calls: count,
    answeredCalls: count,
    /** Calls with any fault. */
    faultyCalls: count,
    handovers: count,
    cells: count,
    /** Streams that no call claims. */
    unattributedStreams: count,
    /**
     * Every stream as its listener heard it, claimed by a call or not. `uplink` and `downlink`
     * cover radio links alone, so a capture of fixed lines has only this.
     */
    streams: quality.nullable(),
  }),
  trend: z.array(trendPoint.extend({ streams: quality.nullable() })),
  /** Up to 10, worst first. */
  worstCells: z.array(cellSummary),
});
export type OverviewResponse = z.infer<typeof overviewResponse>;
