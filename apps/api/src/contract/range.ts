import { z } from 'zod';

/** Packet time in microseconds since 1970. */
export const timeUs = z.number().int();

const MICROSECONDS = /^\d{1,16}$/;
const isoTime = z.iso.datetime({ offset: true });

const timeParameter = z
  .string()
  .refine((text) => MICROSECONDS.test(text) || isoTime.safeParse(text).success, {
    error: 'expected microseconds since 1970, or ISO 8601 with a zone (2026-01-31T09:00:00Z)',
  })
  .transform((text) => (MICROSECONDS.test(text) ? Number(text) : Date.parse(text) * 1000))
  .pipe(z.number().min(0, 'is before 1970').max(4_200_000_000_000_000, 'is after the year 2100'))
  .describe('Microseconds since 1970, or ISO 8601 with a zone');

/** A missing end is the end of the data. */
export const rangeQuery = z.object({
  from: timeParameter.optional(),
  to: timeParameter.optional(),
});

export const reverse = z.stringbool().default(false).describe('Turn the order round');

export const pageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(1000).default(50),
  offset: z.coerce.number().int().min(0).max(1_000_000).default(0),
});

/**
 * The range that an answer covers, `toUs` excluded: the one asked for, widened to whole rollup
 * periods. It is null when nothing is stored and no range was given.
 */
export const range = z.object({
  fromUs: timeUs,
  toUs: timeUs,
  /** The step of every trend in the answer. */
  bucketMs: z.number().int(),
});
export type Range = z.infer<typeof range>;

/** The body of every 4xx and 5xx answer. */
export const errorBody = z.object({
  error: z.object({
    code: z.enum([
      'bad-request',
      'unauthorized',
      'forbidden',
      'not-found',
      'unavailable',
      'internal',
    ]),
    message: z.string(),
  }),
});
export type ErrorBody = z.infer<typeof errorBody>;
