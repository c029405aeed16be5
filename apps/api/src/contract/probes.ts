import { z } from 'zod';
import { timeUs } from './range.ts';

const count = z.number().int();

/** A probe as its last heartbeat showed it. Counts run from the probe's start. */
export const probeHealth = z.object({
  probeId: z.string(),
  /**
   * `live`: its heartbeats arrive. `silent`: they stopped unannounced, so its part of the network
   * is not being measured. `finished`: it came to the end of its files. `stopped`: it was
   * capturing, and was told to stop.
   */
  state: z.enum(['live', 'silent', 'finished', 'stopped']),
  /** Wall-clock time, unlike every other time in the API. */
  lastHeartbeatUs: timeUs,
  /** How long ago that was, by the server's clock. */
  heartbeatAgeMs: z.number(),
  /** The time of its latest packet. Null before the first. */
  packetTimeUs: timeUs.nullable(),
  version: z.string(),
  /** The files, interfaces or ports that it reads. */
  sources: z.array(z.string()),
  packets: count,
  /** Packets that the capture dropped before the probe saw them. Null if it does not say. */
  captureDrops: count.nullable(),
  /** What waits on its disk for Kafka. Null for a probe that has no spool, as in `serve`. */
  spoolBytes: count.nullable(),
  /** Events and summaries that it had to drop because its spool was full. */
  spoolDrops: count.nullable(),
});
export type ProbeHealth = z.infer<typeof probeHealth>;

/** GET /api/v1/probes */
export const probesResponse = z.object({
  /** Silent ones first, then by id. */
  probes: z.array(probeHealth),
  /** A probe is silent after this long without a heartbeat. */
  silentAfterMs: z.number(),
});
export type ProbesResponse = z.infer<typeof probesResponse>;

/** POST /api/v1/summaries */
export const summariesResponse = z.object({
  /** In the order sent. Each is on disk. */
  summaries: z.array(
    z.object({
      streamId: z.string(),
      /** Null for a codec that has no planning values, or with no packets. */
      mos: z.number().nullable(),
      mosNetwork: z.number().nullable(),
      /** What counters cannot show, and the score therefore takes for granted. */
      assumptions: z.array(z.string()),
    }),
  ),
});
export type SummariesResponse = z.infer<typeof summariesResponse>;
