import { listPairs, networkMobility, toMobilityClasses } from '@cellmos/store';
import { type ApiOptions, type App, ERRORS, rangeOf } from '../context.ts';
import { mobilityResponse, pairsQuery, pairsResponse, rangeQuery } from '../contract/index.ts';

export function addMobilityRoutes(app: App, { store }: ApiOptions): void {
  app.get(
    '/api/v1/mobility',
    {
      schema: {
        operationId: 'getMobility',
        summary: "The network's quality for stationary and moving handsets, and during handovers",
        querystring: rangeQuery,
        response: { 200: mobilityResponse, ...ERRORS },
      },
    },
    async ({ query }) => {
      const range = await rangeOf(store, query);
      const mobility = range ? await networkMobility(store.database, range) : toMobilityClasses([]);
      return { range, mobility };
    },
  );

  app.get(
    '/api/v1/pairs',
    {
      schema: {
        operationId: 'listPairs',
        summary: 'Handovers by the cell left and the cell entered',
        querystring: pairsQuery,
        response: { 200: pairsResponse, ...ERRORS },
      },
    },
    async ({ query }) => {
      const range = await rangeOf(store, query);
      if (!range) return { range, total: 0, pairs: [] };
      return { range, ...(await listPairs(store.database, range, query)) };
    },
  );
}
