import { PLAN_LIMITS, RADIOS } from '@cellmos/playout/planner';
import { z } from 'zod';
import { count, measured, side } from './quality.ts';
import { range, rangeQuery, timeUs } from './range.ts';

export const bufferPolicy = z.enum([
  ...(['fixed', 'ramjee-1', 'ramjee-2', 'ramjee-3', 'ramjee-4'] as const),
  ...(['fuzzy', 'erlang', 'quantile', 'receiver'] as const),
]);
export type BufferPolicy = z.infer<typeof bufferPolicy>;

const numberIn = ([least, most]: readonly [number, number]): z.ZodCoercedNumber =>
  z.coerce.number().min(least).max(most);

const depthMs = numberIn([0, 1000])
  .optional()
  .describe("The fixed buffer's depth, and where adaptive ones begin. By default, scoring's");

/** What one buffer would have made of the packets. */
export const bufferOutcome = z.object({
  policy: bufferPolicy,
  /** The mean height of the playout line above the least recent delay. */
  bufferMs: measured,
  latePercent: measured,
  r: measured,
  mos: measured,
  mosNetwork: measured,
});
export type BufferOutcome = z.infer<typeof bufferOutcome>;

export const drxEstimate = z.object({
  /** Null if no cycle shows. One that divides the packet time never does. */
  cycleMs: measured,
  /** From 0 to 1. */
  strength: measured,
  basis: z.enum(['arrivals', 'no-pattern', 'too-few-packets']),
});
export type DrxEstimate = z.infer<typeof drxEstimate>;

/** Every list has one entry for each point. A packet above a line was late for that policy. */
export const delayChart = z.object({
  /** Above 1, a point stands for this many speech packets, and is the one delayed most. */
  packetsPerPoint: count,
  /** Of arrival, from the stream's `startUs`. */
  timeMs: z.array(z.number()),
  /** Above the stream's least delay. */
  delayMs: z.array(z.number()),
  lines: z.array(z.object({ policy: bufferPolicy, playoutMs: z.array(z.number()) })),
});
export type DelayChart = z.infer<typeof delayChart>;

export const streamPlayout = z.object({
  streamId: z.string(),
  talker: side.nullable(),
  codec: z.string().nullable(),
  startUs: timeUs,
  /** Only its first hour was replayed. */
  truncated: z.boolean(),
  policies: z.array(bufferOutcome),
  drx: drxEstimate,
  chart: delayChart,
});
export type StreamPlayout = z.infer<typeof streamPlayout>;

export const playoutQuery = rangeQuery.extend({
  bufferMs: depthMs,
  points: numberIn([10, 20_000]).int().default(2000).describe('The most points in a chart'),
  streamId: z.string().optional().describe("Only this one of a call's streams"),
});

/** GET /api/v1/calls/{callKey}/playout and /api/v1/streams/{streamId}/playout. */
export const playoutResponse = z.object({
  /** The buffer that scoring emulates. */
  scoredPolicy: bufferPolicy,
  depthMs: z.number(),
  /** Those whose packets the probe saw. */
  streams: z.array(streamPlayout),
  /** Further streams, each of which can be asked for by its id. */
  streamsLeftOut: count,
});
export type PlayoutResponse = z.infer<typeof playoutResponse>;

/** GET or POST /api/v1/calls/{callKey}/listen and /api/v1/streams/{streamId}/listen: a WAV file. */
export const listenQuery = rangeQuery.extend({
  streamId: z.string().optional().describe("Which of a call's streams. By default, the first"),
  through: z.enum(['plain', 'receiver']).default('receiver'),
  fromMs: numberIn([0, 86_400_000]).default(0).describe('Where in the stream to begin'),
  bufferMs: depthMs,
});

export const bufferCandidate = bufferOutcome.extend({
  /** The setting: the depth of a fixed buffer, or where an adaptive one begins. */
  depthMs: z.number(),
  /** In `mosNetwork`, over the current setting. */
  gain: measured,
});
export type BufferCandidate = z.infer<typeof bufferCandidate>;

export const cellPlayoutQuery = rangeQuery.extend({
  calls: numberIn([1, 200]).int().default(40).describe('The most calls in the sample'),
});

/** GET /api/v1/cells/{cell}/playout. Without a sampled call, every figure is null. */
export const cellPlayoutResponse = z.object({
  range,
  calls: count,
  sampledCalls: count,
  current: bufferCandidate,
  /** Fixed buffers of several depths, then each adaptive policy. */
  candidates: z.array(bufferCandidate),
  /** Null when no change is worth making. */
  recommended: bufferCandidate.nullable(),
  /** The best depth, for equipment that has only a fixed buffer. */
  recommendedFixed: bufferCandidate.nullable(),
  /** The sampled streams by the DRX cycle that they show, commonest first. */
  drxCycles: z.array(z.object({ cycleMs: measured, streams: count })),
  /** Speech packets by whole ms above the least delay: the planner's `delayCounts`. */
  delayCounts: z.array(count),
});
export type CellPlayoutResponse = z.infer<typeof cellPlayoutResponse>;

/** What is left out takes the paper's value. docs/playout-planner.md explains each. */
export const planQuery = cellPlayoutQuery.extend({
  codec: z.string().max(40).optional(),
  radio: z.enum(RADIOS).optional(),
  sleepMs: numberIn(PLAN_LIMITS.sleepMs).optional(),
  listenMs: numberIn(PLAN_LIMITS.listenMs).optional(),
  hops: numberIn(PLAN_LIMITS.hops).int().optional(),
  hopRates: z
    .string()
    .transform((text) => text.split(',').map(Number))
    .optional()
    .describe('Per ms: one for all hops, or one for each, with commas between'),
  hopMs: numberIn(PLAN_LIMITS.hopMs).optional(),
  packMs: numberIn(PLAN_LIMITS.packMs).optional(),
  talkspurtMs: numberIn(PLAN_LIMITS.talkspurtMs).optional(),
  budgetMs: numberIn(PLAN_LIMITS.budgetMs).optional(),
  tolerancePercent: numberIn(PLAN_LIMITS.tolerancePercent).optional(),
  cell: z.string().optional().describe("Use this cell's measured delays in place of the routers'"),
});

/** A buffer of null means that none fits. */
export const sleepPlan = z.object({
  settings: z.object({
    codec: z.string(),
    radio: z.enum(RADIOS),
    sleepMs: z.number(),
    listenMs: z.number(),
    hops: count,
    hopRates: z.array(z.number()).readonly(),
    hopMs: z.number(),
    packMs: z.number(),
    talkspurtMs: z.number(),
    budgetMs: z.number(),
    tolerancePercent: z.number(),
  }),
  delays: z.enum(['model', 'measured']),
  fixedDelayMs: z.number(),
  /** The deepest that keeps the delay budget: at the worst phase, on average, and at the best. */
  maxBufferMs: z.number().nullable(),
  meanBufferMs: z.number().nullable(),
  bestBufferMs: z.number().nullable(),
  worstPhaseMs: z.number(),
  /** The shallowest that keeps late loss within the tolerance. */
  minBufferMs: z.number().nullable(),
  range: z.object({ fromMs: z.number(), toMs: z.number() }).nullable(),
});
export type SleepPlan = z.infer<typeof sleepPlan>;

/** GET /api/v1/playout/plan. */
export const planResponse = sleepPlan.extend({
  curve: z.array(
    z.object({ bufferMs: z.number(), latePercent: z.number(), overBudgetPercent: z.number() }),
  ),
  sleepSweep: z.array(sleepPlan),
  hopSweep: z.array(sleepPlan),
});
export type PlanResponse = z.infer<typeof planResponse>;
