// The JSON summary of a probe that has counters but no per-packet timing.
import { z } from 'zod';
import { MessageError } from './batch.ts';
import { MAX_NAME_LENGTH, MAX_SPAN_MS, MAX_TIME_US } from './limits.ts';

const MAX_PACKETS = 10_000_000;
const MAX_SUMMARIES = 10_000;

const name = z.string().min(1).max(MAX_NAME_LENGTH);
const count = z.number().int().min(0).max(MAX_PACKETS);
const ms = z.number().min(0).max(60_000);

/** Strict, since a misspelt `jitterMs` would otherwise be scored as a stream with no jitter. */
export const counterSummary = z.strictObject({
  version: z.literal(1, 'only format version 1 is known').optional(),
  probeId: name.default('external'),
  streamId: name.nullish().describe("The sender's own name for the stream"),
  start: z.iso
    .datetime({ offset: true, error: 'expected ISO 8601 with a zone (2026-01-31T09:00:00Z)' })
    .refine(
      (text) => !(Date.parse(text) < 0 || Date.parse(text) * 1000 > MAX_TIME_US),
      'must be from 1970 to 2100',
    )
    .nullish(),
  durationMs: z.number().positive().max(MAX_SPAN_MS).nullish(),
  packets: count.describe('Received in this interval, not since the start of the call'),
  lost: count,
  discarded: count.nullish().describe('Received too late to be played'),
  jitterMs: ms.nullish(),
  rttMs: ms.nullish().describe('End to end'),
  codec: name.describe("The SDP's encoding name"),
  modeKbps: z.number().positive().max(1000).nullish(),
  packetMs: z.number().min(1).max(200).nullish(),
  cell: z.string().regex(/^\d{3}-\d{2,3}-\d{1,11}(-\d{1,5})?$/, 'expected MCC-MNC-decimal id'),
  direction: z.enum(['uplink', 'downlink']),
});
export type CounterSummary = z.output<typeof counterSummary>;

const counterSummaries = z.array(counterSummary).max(MAX_SUMMARIES);

/** One summary, or an array of them. */
export function checkCounters(json: unknown): CounterSummary[] {
  const { data, error } = (Array.isArray(json) ? counterSummaries : counterSummary).safeParse(json);
  if (data) return [data].flat();
  const faults = error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  throw new MessageError(faults.join('; '));
}

/** Undefined for bytes that do not begin as JSON does, which no Protobuf batch does. */
export function decodeCounters(bytes: Uint8Array): CounterSummary[] | undefined {
  const text = new TextDecoder();
  if (!/^\s*[[{]/.test(text.decode(bytes.subarray(0, 64)))) return undefined;
  let json: unknown;
  try {
    json = JSON.parse(text.decode(bytes));
  } catch (cause) {
    throw new MessageError(`not JSON: ${String(cause)}`, { cause });
  }
  return checkCounters(json);
}
