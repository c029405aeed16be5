import { z } from 'zod';
import { mobilityClasses } from './cells.ts';
import { count, measured } from './quality.ts';
import { pageQuery, range, rangeQuery, reverse } from './range.ts';

/** GET /api/v1/mobility?from&to: all the network's radio links. */
export const mobilityResponse = z.object({ range: range.nullable(), mobility: mobilityClasses });
export type MobilityResponse = z.infer<typeof mobilityResponse>;

export const neighbourPair = z.object({
  from: z.string(),
  to: z.string(),
  handovers: count,
  /** The mean speech gap, over the handovers where it could be measured. */
  gapMs: measured,
  /** In the windows that hold the change, both directions together. */
  lossPercent: measured,
  /** The share after which the handset was back within 10 s. */
  pingPongPercent: measured,
});
export type NeighbourPair = z.infer<typeof neighbourPair>;

export const pairsQuery = rangeQuery.extend({
  ...pageQuery.shape,
  sort: z.enum(['gap', 'count', 'loss', 'ping-pong']).default('gap'),
  reverse,
  cell: z.string().max(100).optional().describe('Only the pairs into and out of this cell'),
});

/** GET /api/v1/pairs?from&to&sort&reverse&cell&limit&offset */
export const pairsResponse = z.object({
  range: range.nullable(),
  total: count,
  pairs: z.array(neighbourPair),
});
export type PairsResponse = z.infer<typeof pairsResponse>;
