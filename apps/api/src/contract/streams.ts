import { z } from 'zod';
import {
  access,
  count,
  direction,
  fault,
  measured,
  mobility,
  quality,
  scores,
  side,
} from './quality.ts';
import { pageQuery, range, rangeQuery, timeUs } from './range.ts';

/** One stream's totals, at the probe that counts for it. `expected` is `packets` plus loss. */
export const streamSummary = quality.extend({
  streamId: z.string(),
  probeId: z.string(),
  src: z.string(),
  srcPort: count,
  dst: z.string(),
  dstPort: count,
  ssrc: count,
  /** Whose voice it is. */
  talker: side.nullable(),
  codec: z.string().nullable(),
  codecSource: z.enum(['sdp', 'payload-type', 'inferred', 'unknown']),
  modeKbps: measured,
  /** The scale of `r` and `mos`. */
  band: z.enum(['narrowband', 'wideband', 'fullband']).nullable(),
  startUs: timeUs,
  endUs: timeUs,
  packets: count,
  duplicates: count,
  discarded: count,
  jitterMaxMs: measured,
  /** End to end. */
  rttMs: measured,
  /** Mouth to ear. */
  delayMs: z.number(),
  delayBasis: z.enum(['measured', 'partly-assumed', 'assumed']),
  faults: z.array(fault),
});
export type StreamSummary = z.infer<typeof streamSummary>;

/** One radio link or fixed line during one window, with the mobility that is known by now. */
export const linkWindow = scores.extend({
  direction,
  side: side.nullable(),
  cell: z.string().nullable(),
  baseStation: z.string().nullable(),
  access,
  mobility,
  handover: z.object({ from: z.string().nullable(), to: z.string().nullable() }).nullable(),
  source: z.enum(['rtp', 'rtcp', 'rtcp-xr']),
  silent: z.boolean(),
  expected: count,
  lost: count,
  lossPercent: measured,
  speechMs: z.number(),
  jitterMs: measured,
  legRttMs: measured,
});
export type LinkWindow = z.infer<typeof linkWindow>;

/** Up to 5 s of one stream. The scores are what the listener heard. */
export const streamWindow = scores.extend({
  streamId: z.string(),
  talker: side.nullable(),
  startUs: timeUs,
  endUs: timeUs,
  packets: count,
  lost: count,
  discarded: count,
  lossPercent: measured,
  speechMs: z.number(),
  jitterMs: measured,
  rttMs: measured,
  delayMs: z.number(),
  longestGapMs: z.number(),
  faults: z.array(fault),
  links: z.array(linkWindow),
});
export type StreamWindow = z.infer<typeof streamWindow>;

export const streamsQuery = rangeQuery.extend({
  ...pageQuery.shape,
  sort: z.enum(['worst', 'newest']).default('worst'),
});

/** GET /api/v1/streams?from&to&sort&limit&offset: the streams that no call claims. */
export const streamsResponse = z.object({
  range: range.nullable(),
  total: count,
  streams: z.array(streamSummary),
});
export type StreamsResponse = z.infer<typeof streamsResponse>;

/** GET /api/v1/streams/{streamId}?from&to: one of them. URL-encode the id. 404 if unknown. */
export const streamResponse = z.object({
  stream: streamSummary,
  /** In time order. */
  windows: z.array(streamWindow),
  /** There were more windows than one answer holds; the totals cover them all. */
  windowsTruncated: z.boolean(),
});
export type StreamResponse = z.infer<typeof streamResponse>;
