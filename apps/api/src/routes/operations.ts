import { dataExtent, listProbes, storedBytes } from '@cellmos/store';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { z } from 'zod';
import { type ApiOptions, type App, ERRORS } from '../context.ts';
import { ApiError } from '../errors.ts';

/** What the store says, afresh for each scrape. With the store down there is no figure at all. */
async function storeMetrics({ store }: ApiOptions): Promise<string> {
  const registry = new Registry();
  const registers = [registry];
  const [probes, bytes] = await Promise.all([
    listProbes(store.database, Date.now()),
    storedBytes(store.database),
  ]);
  new Gauge({ name: 'cellmos_store_bytes', help: 'The size of the tables', registers }).set(bytes);
  const silent = new Gauge({
    name: 'cellmos_probe_silent',
    help: '1 for a probe whose heartbeats have stopped unannounced',
    labelNames: ['probe'],
    registers,
  });
  for (const { probeId, state } of probes)
    silent.set({ probe: probeId }, Number(state === 'silent'));
  return registry.metrics();
}

function createMetrics(app: App, { store }: ApiOptions): Registry {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });

  new Counter({
    name: 'cellmos_store_rows_written_total',
    help: 'Rows made durable, repeated deliveries included',
    labelNames: ['kind'],
    registers,
    collect() {
      this.reset();
      for (const [kind, rows] of Object.entries(store.writer.written)) this.inc({ kind }, rows);
    },
  });
  const addGauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read());
      },
    });
  addGauge(
    'cellmos_store_buffered_bytes',
    'Rows waiting to be written',
    () => store.writer.bufferedBytes,
  );
  addGauge(
    'cellmos_store_refresh_seconds',
    'How long the last update of the rollups took',
    () => store.lastRefreshMs / 1000,
  );

  const requests = new Histogram({
    name: 'cellmos_http_request_seconds',
    help: 'Time to answer a request',
    labelNames: ['route', 'status'],
    registers,
  });
  app.addHook('onResponse', async (request, reply) => {
    const labels = { route: request.routeOptions.url ?? 'unknown', status: reply.statusCode };
    requests.observe(labels, reply.elapsedTime / 1000);
  });
  return registry;
}

export function addOperationRoutes(app: App, options: ApiOptions): void {
  app.get(
    '/healthz',
    {
      schema: {
        operationId: 'getHealth',
        summary: 'Whether the store answers and ingest has not failed',
        response: { 200: z.object({ status: z.literal('ok') }), ...ERRORS },
      },
    },
    async () => {
      await dataExtent(options.store.database).catch(() => {
        throw new ApiError('unavailable', 'the store does not answer');
      });
      if (options.ingestStatus?.().ingest === 'failed') {
        throw new ApiError('unavailable', 'ingest has failed, and /api/v1/status says why');
      }
      const problem = options.problem?.();
      if (problem) throw new ApiError('unavailable', problem);
      return { status: 'ok' } as const;
    },
  );

  const metrics = createMetrics(app, options);
  app.get(
    '/metrics',
    { schema: { operationId: 'getMetrics', summary: 'Prometheus metrics, as text' } },
    async (_request, reply) => {
      const texts = await Promise.all([
        metrics.metrics(),
        storeMetrics(options).catch(() => ''),
        options.moreMetrics?.() ?? '',
      ]);
      return reply.type(metrics.contentType).send(texts.join('\n'));
    },
  );
}
