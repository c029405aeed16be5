import { z } from 'zod';

export const role = z.enum(['viewer', 'admin', 'ingest']);
export type Role = z.infer<typeof role>;

/** GET /api/v1/session; POST, to sign in; DELETE, to sign out. */
export const sessionResponse = z.object({
  /** False where the API answers anyone who can reach it, on loopback. */
  required: z.boolean(),
  user: z.object({ name: z.string(), role, via: z.enum(['token', 'proxy']) }).nullable(),
});
export type SessionResponse = z.infer<typeof sessionResponse>;

export const signInBody = z.object({ token: z.string().min(1).max(200) });
