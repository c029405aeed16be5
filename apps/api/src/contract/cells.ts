import { z } from 'zod';
import { callSummary } from './calls.ts';
import { count, directions, linkQuality, measured, signalling, trendPoint } from './quality.ts';
import { pageQuery, range, rangeQuery, reverse, timeUs } from './range.ts';

export const cellSummary = directions.extend({
  ...signalling.shape,
  /** MCC-MNC-decimal cell id, or "@" and an address for speech known only by its base station. */
  cell: z.string(),
  /** Calls that were in the cell, with or without media. */
  calls: count,
  /** The R points that the network took in the worse direction. Cells are ranked by it. */
  networkCost: measured,
});
export type CellSummary = z.infer<typeof cellSummary>;

export const cellsQuery = rangeQuery.extend({
  ...pageQuery.shape,
  sort: z
    .enum([
      'worst',
      'busiest',
      'cell',
      'uplink-mos',
      'downlink-mos',
      'uplink-loss',
      'downlink-loss',
      'uplink-jitter',
      'downlink-jitter',
      'set-up',
      'drops',
    ])
    .default('worst'),
  reverse,
  ids: z
    .string()
    .max(4000)
    .transform((text) => text.split(','))
    .optional()
    .describe('Only these cells, with commas between'),
  search: z.string().max(100).optional().describe("Part of a cell's id, name, site or region"),
});

/** GET /api/v1/cells?from&to&sort&reverse&search&ids&limit&offset */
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

/** The classes do not overlap: a window that holds a cell change is in `handover` alone. */
export const mobilityClasses = z.object({
  stationary: mobilityClass,
  moving: mobilityClass,
  handover: mobilityClass,
});

/** GET /api/v1/map?from&to: every cell with media. The inventory has the positions. */
export const mapResponse = z.object({
  range: range.nullable(),
  cells: z.array(
    z.tuple([z.string(), measured, z.boolean()]).describe('cell, networkCost, often silent'),
  ),
});
export type MapResponse = z.infer<typeof mapResponse>;

/**
 * GET /api/v1/cells/{cell}?from&to. 404 for a cell that was never seen; a known cell with nothing
 * in the range has no calls and null directions.
 */
export const cellResponse = cellSummary.extend({
  range: range.nullable(),
  trend: z.array(trendPoint),
  mobility: mobilityClasses,
  /** Scored speech time by `mosNetwork`. Empty when there was none. */
  mosDistribution: z.array(
    z.object({
      fromMos: z.number(),
      toMos: z.number(),
      uplinkMs: z.number(),
      downlinkMs: z.number(),
    }),
  ),
  /** Speech time by codec and mode, the most first. */
  codecs: z.array(z.object({ codec: z.string().nullable(), speechMs: z.number() })),
  /** Each hour with media in the eight days up to the range's end, in its worse direction. */
  hours: z.array(z.object({ timeUs, networkCost: measured, silent: z.boolean() })),
  /** Up to 10, by what the network took on this cell's links. `inCell` covers just those. */
  worstCalls: z.array(callSummary.extend({ inCell: directions })),
});
export type CellResponse = z.infer<typeof cellResponse>;
