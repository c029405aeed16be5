import { z } from 'zod';
import { access, count, fault, measured, mobility, quality, side } from './quality.ts';
import { pageQuery, range, rangeQuery, timeUs } from './range.ts';
import { streamSummary, streamWindow } from './streams.ts';

export const outcome = z.enum([
  'in-progress',
  'answered',
  'busy',
  'no-answer',
  'cancelled',
  'rejected',
  'failed',
]);
export type Outcome = z.infer<typeof outcome>;

export const callSide = z.object({
  identity: z.string().nullable(),
  access,
  /** No header named the access, so it follows from the tunnel or the codec. */
  accessAssumed: z.boolean(),
  mobility,
  /** In the order visited. */
  cells: z.array(z.string()),
});
export type CallSide = z.infer<typeof callSide>;

export const handover = z.object({
  side,
  /** When the new cell was first seen. */
  atUs: timeUs,
  /** How much earlier than `atUs` the change may have been. It is 0 for an exact one. */
  uncertaintyMs: z.number(),
  locatedBy: z.enum(['sip', 'gtp-u', 'gtp-c']),
  from: z.string().nullable(),
  to: z.string().nullable(),
  fromBaseStation: z.string().nullable(),
  toBaseStation: z.string().nullable(),
  /** The speech gap. Null unless the change is located exactly. */
  gapMs: measured,
});
export type Handover = z.infer<typeof handover>;

export const ladderStep = z.object({
  timeUs,
  src: z.string(),
  srcPort: count,
  dst: z.string(),
  dstPort: count,
  callId: z.string(),
  label: z.string(),
  method: z.string(),
  hasSdp: z.boolean(),
  cell: z.string().nullable(),
});
export type LadderStep = z.infer<typeof ladderStep>;

export const callSummary = z.object({
  /** Names the call in URLs. Two calls can share a Call-ID. */
  callKey: z.string(),
  callId: z.string(),
  startUs: timeUs,
  answerUs: timeUs.nullable(),
  /** Null while it lasts, and when its end was not captured. */
  endUs: timeUs.nullable(),
  /** The last signalling or media seen. */
  lastSeenUs: timeUs,
  outcome,
  setupMs: measured,
  releaseCause: z.string().nullable(),
  mobility,
  caller: callSide,
  callee: callSide,
  handovers: z.array(handover),
  /** From signalling and from media. */
  faults: z.array(fault),
  codecs: z.array(z.string()),
  /** All its streams together, over the whole call. Null without media. */
  quality: quality.nullable(),
});
export type CallSummary = z.infer<typeof callSummary>;

export const callsQuery = rangeQuery.extend({
  ...pageQuery.shape,
  sort: z.enum(['newest', 'worst']).default('newest'),
  cell: z.string().max(100).optional(),
  fault: fault.optional(),
  search: z.string().max(300).optional().describe("Part of a Call-ID or of either side's identity"),
});

/** GET /api/v1/calls?from&to&sort&cell&fault&search&limit&offset: calls that overlap the range. */
export const callsResponse = z.object({
  range: range.nullable(),
  total: count,
  calls: z.array(callSummary),
});
export type CallsResponse = z.infer<typeof callsResponse>;

/** One stream as one probe saw it. */
export const probeView = z.object({
  streamId: z.string(),
  probeId: z.string(),
  expected: count,
  lost: count,
  /** Missing from the capture although the receiver got them. Not part of `lost`. */
  captureLost: count,
  lossPercent: measured,
  jitterMs: measured,
});
export type ProbeView = z.infer<typeof probeView>;

/** GET /api/v1/calls/{callKey}. 404 if unknown. */
export const callResponse = z.object({
  call: callSummary.extend({ legs: z.array(z.string()), ladder: z.array(ladderStep) }),
  streams: z.array(streamSummary),
  /** Each stream at every probe that saw it, the least loss first. */
  probeViews: z.array(probeView),
  /** Of all its streams, in time order. */
  windows: z.array(streamWindow),
  /** There were more windows than one answer holds; the totals cover them all. */
  windowsTruncated: z.boolean(),
});
export type CallResponse = z.infer<typeof callResponse>;
