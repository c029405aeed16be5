import { z } from 'zod';
import { count, measured, side } from './quality.ts';
import { range, rangeQuery, timeUs } from './range.ts';

export const importanceQuery = rangeQuery.extend({
  points: z.coerce
    .number()
    .int()
    .min(10)
    .max(20_000)
    .default(1000)
    .describe('About the most points for a stream'),
  streamId: z.string().optional().describe("Only this one of a call's streams"),
});

/** One step, from `timeUs`. A step in which nothing was sent has no point: that is silence. */
export const importancePoint = z.object({
  timeUs,
  /** The priorities of the packets sent in it, the lost ones at their estimates. */
  mean: z.number(),
  peak: z.number(),
  /** Speech packets, and the sum of their priorities. */
  lost: count,
  discarded: count,
  priorityLost: z.number(),
});
export type ImportancePoint = z.infer<typeof importancePoint>;

export const streamImportance = z.object({
  streamId: z.string(),
  talker: side.nullable(),
  codec: z.string().nullable(),
  /** `frame-kind` knows only onset, speech and SID: say so beside it. Null without speech. */
  basis: z.enum(['bitstream', 'frame-kind']).nullable(),
  /** The speech that the probe did not see or the buffer discarded: by count, and by priority. */
  speechLossPercent: measured,
  weightedLossPercent: measured,
  stepMs: count,
  points: z.array(importancePoint),
  /** Only its first hour is covered. */
  truncated: z.boolean(),
});
export type StreamImportance = z.infer<typeof streamImportance>;

/** GET /api/v1/calls/{callKey}/priority and /api/v1/streams/{streamId}/priority. */
export const importanceResponse = z.object({
  /** The top of the scale, which starts at 0, and the mean of active speech on it. */
  maxPriority: z.number(),
  speechPriority: z.number(),
  /** Those whose packets the probe saw. */
  streams: z.array(streamImportance),
  /** Further streams, each of which can be asked for by its id. */
  streamsLeftOut: count,
});
export type ImportanceResponse = z.infer<typeof importanceResponse>;

export const markingGain = z.object({
  lossPercent: z.number(),
  /** Null when `whyNone` is not. */
  estimate: z
    .object({
      /** PESQ points over unmarked traffic. It is not on the scale of the E-model's MOS. */
      pesqGain: z.number(),
      /** Half the width of the study's 95% confidence interval. */
      margin: z.number(),
      /** What was studied. */
      codec: z.string(),
      modeKbps: z.number().nullable(),
    })
    .nullable(),
  whyNone: z.string().nullable(),
});
export type MarkingGain = z.infer<typeof markingGain>;

/** GET /api/v1/cells/{cell}/priority?from&to. 404 for a cell that was never seen. */
export const cellPriorityResponse = z.object({
  range,
  /** The commonest in a sample of the cell's calls. */
  codec: z.string().nullable(),
  modeKbps: z.number().nullable(),
  /** Null where the loss was not measured. */
  uplink: markingGain.nullable(),
  downlink: markingGain.nullable(),
  /** What the estimate rests on, to be shown with it. */
  caveat: z.string(),
});
export type CellPriorityResponse = z.infer<typeof cellPriorityResponse>;
