import { z } from 'zod';
import { timeUs } from './range.ts';

/** Null always means "not measured". */
export const measured = z.number().nullable();
export const count = z.number().int();

export const side = z.enum(['caller', 'callee']);
export const direction = z.enum(['uplink', 'downlink']);
export const mobility = z.enum(['fixed', 'stationary', 'moving']);
export const access = z.enum(['lte', 'nr', 'umts', 'gsm', 'radio', 'wifi', 'fixed']);
export const fault = z.enum(['one-way-audio', 'no-audio', 'mute-gap', 'dropped', 'wrong-dscp']);
export type Side = z.infer<typeof side>;
export type Direction = z.infer<typeof direction>;
export type Mobility = z.infer<typeof mobility>;
export type Access = z.infer<typeof access>;
export type Fault = z.infer<typeof fault>;

/** Averages weighted by speech time. All are null where no speech was scored. */
export const scores = z.object({
  /** The integrated model, on the codec's own scale, with the mobility terms. */
  r: measured,
  mos: measured,
  /** No advantage, a quiet room, and the wideband scale for every codec. */
  rNetwork: measured,
  mosNetwork: measured,
  /** R points taken from `rNetwork`. */
  codecCost: measured,
  lossCost: measured,
  discardCost: measured,
  delayCost: measured,
  /** Loss, discards and delay together: what cells and calls are ranked by. */
  networkCost: measured,
});
export type Scores = z.infer<typeof scores>;

/** What a set of windows adds up to, whether of links or of streams. */
export const quality = scores.extend({
  speechMs: z.number(),
  /** The share of scored speech from which the network took 20 R points or more. */
  impairedPercent: measured,
  expected: count,
  lost: count,
  lossPercent: measured,
  discardPercent: measured,
  jitterMs: measured,
});
export type Quality = z.infer<typeof quality>;

export const linkQuality = quality.extend({
  /** The round trip between the probe and the handset. */
  legRttMs: measured,
  /** How long nothing got through while the other direction flowed. */
  silentMs: z.number(),
});
export type LinkQuality = z.infer<typeof linkQuality>;

/** A direction is null when nothing was measured: without RTCP the downlink is unknown. */
export const directions = z.object({
  uplink: linkQuality.nullable(),
  downlink: linkQuality.nullable(),
});
export type Directions = z.infer<typeof directions>;

/** A cell counts the set-ups of calls that began in it, and the drops of those that ended in it. */
export const signalling = z.object({
  /** Set-ups whose outcome is known. */
  attempts: count,
  /** Busy, declined, cancelled and unanswered calls did reach the callee, and are not failures. */
  failedSetups: count,
  setupSuccessPercent: measured,
  droppedCalls: count,
  /** Of the answered calls that have ended. */
  dropPercent: measured,
});
export type Signalling = z.infer<typeof signalling>;

/** One bucket, from `timeUs`. A bucket with no data has no point: draw a gap there. */
export const trendPoint = directions.extend({ timeUs });
export type TrendPoint = z.infer<typeof trendPoint>;
