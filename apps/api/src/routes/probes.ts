import { randomUUID } from 'node:crypto';
import { MessageError } from '@cellmos/messages';
import { checkCounters, counterSummary, type CounterSummary } from '@cellmos/messages/counters';
import { DEFAULT_SETTINGS, scoreCounters, type ScoringSettings } from '@cellmos/scoring';
import { listProbes, SILENT_AFTER_MS } from '@cellmos/store';
import { z } from 'zod';
import { type ApiOptions, type App, ERRORS } from '../context.ts';
import { probesResponse, summariesResponse } from '../contract/index.ts';
import { ApiError } from '../errors.ts';

const MAX_BODY_BYTES = 4 << 20;

export interface ProbeOptions {
  /** How posted summaries are scored. */
  scoring?: ScoringSettings;
  /** Why the rest of this process is not doing its work, for /healthz. */
  problem?: () => string | undefined;
  /** The metrics of the rest of this process, as Prometheus text. */
  moreMetrics?: () => Promise<string>;
}

function summariesIn(body: unknown): CounterSummary[] {
  try {
    return checkCounters(body);
  } catch (error) {
    throw error instanceof MessageError ? new ApiError('bad-request', error.message) : error;
  }
}

export async function addProbeRoutes(app: App, options: ApiOptions): Promise<void> {
  const { store, scoring = DEFAULT_SETTINGS } = options;
  app.get(
    '/api/v1/probes',
    {
      schema: {
        operationId: 'listProbes',
        summary: "Each probe's last heartbeat",
        response: { 200: probesResponse, ...ERRORS },
      },
    },
    async () => ({
      probes: await listProbes(store.database, Date.now()),
      silentAfterMs: SILENT_AFTER_MS,
    }),
  );

  app.post(
    '/api/v1/summaries',
    {
      bodyLimit: MAX_BODY_BYTES,
      // The body is checked as it is on Kafka, which names the field where a union's check does not.
      validatorCompiler: () => (value) => ({ value }),
      schema: {
        operationId: 'addSummaries',
        summary: 'Score and store summaries that have counters only',
        body: z.union([counterSummary, z.array(counterSummary)]),
        response: { 200: summariesResponse, ...ERRORS },
      },
    },
    async ({ body }) => {
      const timeMs = Date.now();
      const scored = summariesIn(body).map((summary) =>
        scoreCounters(summary, { timeMs, id: randomUUID() }, scoring),
      );
      const unavailable = (): never => {
        throw new ApiError('unavailable', 'the store does not answer');
      };
      if (await store.isSynthetic().catch(unavailable)) {
        throw new ApiError('bad-request', 'this store holds demo traffic, and takes no other');
      }
      await store.writer.ready().catch(unavailable);
      for (const { window } of scored) store.writer.window(window);
      await store.writer.flush().catch(unavailable);
      return {
        summaries: scored.map(({ window: { streamId, score }, assumptions }) => ({
          streamId,
          mos: score?.mos ?? null,
          mosNetwork: score?.mosNetwork ?? null,
          assumptions,
        })),
      };
    },
  );
}
