import { Pseudonyms } from '@cellmos/probe';
import { getCall, listCalls } from '@cellmos/store';
import { z } from 'zod';
import { type ApiOptions, type App, ERRORS, rangeOf } from '../context.ts';
import { callResponse, callsQuery, callsResponse } from '../contract/index.ts';
import { ApiError } from '../errors.ts';

export function addCallRoutes(app: App, { store, identityKey }: ApiOptions): void {
  const pseudonyms = identityKey ? new Pseudonyms(identityKey) : null;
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
      const text = query.search;
      const list = (search?: string): ReturnType<typeof listCalls> =>
        listCalls(store.database, range, { ...query, search });
      if (!text || !pseudonyms) return { range, ...(await list(text)) };
      // The text itself finds Call-IDs, and the calls of probes that keep identities in clear.
      const [exact, anyForm] = pseudonyms.searchTerms(text);
      const found = await list(`${text}\n${exact}`);
      return { range, ...(found.total > 0 ? found : await list(anyForm)) };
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
