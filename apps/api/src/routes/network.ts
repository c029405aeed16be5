import {
  captureLoss,
  dataExtent,
  EMPTY_OVERVIEW,
  getOverview,
  rollupBacklogMs,
} from '@cellmos/store';
import { type ApiOptions, type App, ERRORS, type IngestStatus, rangeOf } from '../context.ts';
import {
  captureLossResponse,
  overviewResponse,
  rangeQuery,
  statusResponse,
} from '../contract/index.ts';
import { addMobilityRoutes } from './mobility.ts';

const IDLE: IngestStatus = { ingest: 'idle', sources: [], warnings: [] };

export function addNetworkRoutes(app: App, options: ApiOptions): void {
  const { store, version, ingestStatus, tileUrl = null } = options;
  addMobilityRoutes(app, options);

  app.get(
    '/api/v1/status',
    {
      schema: {
        operationId: 'getStatus',
        summary: 'What is being ingested, and the range that has data',
        response: { 200: statusResponse, ...ERRORS },
      },
    },
    async () => ({
      // Read before the data, so that "idle" never comes with a range that is out of date.
      ...(ingestStatus?.() ?? IDLE),
      version,
      tileUrl,
      synthetic: await store.isSynthetic(),
      data: await dataExtent(store.database),
      backlogMs: await rollupBacklogMs(store.database),
    }),
  );

  app.get(
    '/api/v1/overview',
    {
      schema: {
        operationId: 'getOverview',
        summary: "The network's totals and trend, and its worst cells",
        querystring: rangeQuery,
        response: { 200: overviewResponse, ...ERRORS },
      },
    },
    async ({ query }) => {
      const range = await rangeOf(store, query);
      return { range, ...(range ? await getOverview(store.database, range) : EMPTY_OVERVIEW) };
    },
  );

  app.get(
    '/api/v1/capture-loss',
    {
      schema: {
        operationId: 'getCaptureLoss',
        summary: 'The packets that each probe has lately missed although their receiver got them',
        response: { 200: captureLossResponse, ...ERRORS },
      },
    },
    () => captureLoss(store.database),
  );
}
