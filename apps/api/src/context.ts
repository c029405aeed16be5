import { type Range, resolveRange, type Store } from '@cellmos/store';
import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import type { AccessSettings } from './access/identify.ts';
import { errorBody, type StatusResponse } from './contract/index.ts';
import { ApiError } from './errors.ts';
import type { PlayoutOptions } from './routes/playout.ts';
import type { ProbeOptions } from './routes/probes.ts';
import type { AlertOptions } from './routes/alerts.ts';
import type { ReportOptions } from './routes/reports.ts';

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

export type IngestStatus = Pick<StatusResponse, 'ingest' | 'sources' | 'warnings'>;

export interface ApiOptions extends ProbeOptions, AlertOptions, ReportOptions, PlayoutOptions {
  store: Store;
  version: string;
  /** Asked at each request. Without it, nothing is being ingested. */
  ingestStatus?: () => IngestStatus;
  /** The dashboard's static export. */
  dashboardDir?: string;
  /** A tile server for the map, with {z}, {x} and {y} in it. */
  tileUrl?: string;
  /** Who may use it. Without tokens or a proxy, it answers anyone, on loopback alone. */
  access?: AccessSettings;
  /** The key of the probes' pseudonyms, for search by number. */
  identityKey?: string;
  /** Where failed requests are logged, as JSON lines. The default is stderr. */
  log?: { write(line: string): void };
}

export const ERRORS = { '4xx': errorBody, '5xx': errorBody };

export function rangeOf(
  store: Store,
  query: { from?: number; to?: number },
): Promise<Range | null> {
  const { from: fromUs, to: toUs } = query;
  if (fromUs !== undefined && toUs !== undefined && fromUs >= toUs) {
    throw new ApiError('bad-request', 'from: must be earlier than to');
  }
  return resolveRange(store.database, { fromUs, toUs });
}
