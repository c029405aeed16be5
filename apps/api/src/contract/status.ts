import { z } from 'zod';
import { timeUs } from './range.ts';

/** GET /api/v1/status */
export const statusResponse = z.object({
  version: z.string(),
  /** The data comes from the simulator. */
  synthetic: z.boolean(),
  /**
   * `loading`: files or the demo's history are being read. `live`: traffic keeps arriving.
   * `idle`: nothing more will come. `failed`: ingest stopped early, and a warning says why.
   */
  ingest: z.enum(['loading', 'live', 'idle', 'failed']),
  /** The names of the captures being served. */
  sources: z.array(z.string()),
  /** The range that has data, `toUs` excluded. Null while nothing is stored. */
  data: z.object({ fromUs: timeUs, toUs: timeUs }).nullable(),
  /** For how long stored rows have waited to show in the figures. It grows under overload. */
  backlogMs: z.number(),
  /** The map's tile server, if one was given. */
  tileUrl: z.string().nullable(),
  warnings: z.array(z.string()),
});
export type StatusResponse = z.infer<typeof statusResponse>;
