import { z } from 'zod';
import { callSummary } from './calls.ts';
import { count, directions, linkQuality, measured, trendPoint } from './quality.ts';
import { pageQuery, range, rangeQuery } from './range.ts';

export const cellSummary = directions.extend({
  /** MCC-MNC-decimal cell id. */
  cell: z.string(),
  /** Calls that were in the cell, with or without media. */
  calls: count,
  /** The R points that the network took in the worse direction. Cells are ranked by it. */
  networkCost: measured,
});
export type CellSummary = z.infer<typeof cellSummary>;

export const cellsQuery = rangeQuery.extend({
  ...pageQuery.shape,
  sort: z.enum(['worst', 'busiest', 'cell']).default('worst'),
  search: z.string().max(100).optional().describe('Part of a cell id'),
});

/** GET /api/v1/cells?from&to&sort&search&limit&offset */
export const cellsResponse = z.object({
  range: range.nullable(),
  total: count,
  cells: z.array(cellSummary),
});
export type CellsResponse = z.infer<typeof cellsResponse>;

export const mobilityClass = directions.extend({
  /** Uplink and downlink together. */
  both: linkQuality.nullable(),
});
export type MobilityClass = z.infer<typeof mobilityClass>;

/**
 * GET /api/v1/cells/{cell}?from&to. 404 for a cell that was never seen; a known cell with nothing
 * in the range has no calls and null directions.
 */
export const cellResponse = cellSummary.extend({
  range: range.nullable(),
  trend: z.array(trendPoint),
  /** The classes do not overlap: a window that holds a cell change is in `handover` alone. */
  mobility: z.object({ stationary: mobilityClass, moving: mobilityClass, handover: mobilityClass }),
  /** Up to 10, by what the network took on this cell's links. `inCell` covers just those. */
  worstCalls: z.array(callSummary.extend({ inCell: directions })),
});
export type CellResponse = z.infer<typeof cellResponse>;
