import { getCall, listCalls } from '@cellmos/store';
import { z } from 'zod';
import { type ApiOptions, type App, ERRORS, rangeOf } from '../context.ts';
import { callResponse, callsQuery, callsResponse } from '../contract/index.ts';
import { ApiError } from '../errors.ts';

export function addCallRoutes(app: App, { store }: ApiOptions): void {
  app.get(
    '/api/v1/calls',
    {
      schema: {
        operationId: 'listCalls',
        summary: 'The calls that overlap the range',
        querystring: callsQuery,
        response: { 200: callsResponse, ...ERRORS },
      },
    },
    async ({ query }) => {
      const range = await rangeOf(store, query);
      if (!range) return { range, total: 0, calls: [] };
      return { range, ...(await listCalls(store.database, range, query)) };
    },
  );

  app.get(
    '/api/v1/calls/:callKey',
    {
      schema: {
        operationId: 'getCall',
        summary: "One call's record, streams and windows",
        params: z.object({ callKey: z.string() }),
        response: { 200: callResponse, ...ERRORS },
      },
    },
    async ({ params }) => {
      const call = await getCall(store.database, params.callKey);
      if (!call) throw new ApiError('not-found', `no call has the key ${params.callKey}`);
      return call;
    },
  );
}
