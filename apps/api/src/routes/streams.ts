import { listUnclaimedStreams, streamDetails } from '@cellmos/store';
import { z } from 'zod';
import { type ApiOptions, type App, ERRORS, rangeOf } from '../context.ts';
import { rangeQuery, streamResponse, streamsQuery, streamsResponse } from '../contract/index.ts';
import { ApiError } from '../errors.ts';

export function addStreamRoutes(app: App, { store }: ApiOptions): void {
  app.get(
    '/api/v1/streams',
    {
      schema: {
        operationId: 'listStreams',
        summary: 'The streams that no call claims',
        querystring: streamsQuery,
        response: { 200: streamsResponse, ...ERRORS },
      },
    },
    async ({ query }) => {
      const range = await rangeOf(store, query);
      if (!range) return { range, total: 0, streams: [] };
      return { range, ...(await listUnclaimedStreams(store.database, range, query)) };
    },
  );

  app.get(
    '/api/v1/streams/:streamId',
    {
      schema: {
        operationId: 'getStream',
        summary: 'One stream that no call claims, with its windows',
        params: z.object({ streamId: z.string() }),
        querystring: rangeQuery,
        response: { 200: streamResponse, ...ERRORS },
      },
    },
    async ({ params, query }) => {
      const range = await rangeOf(store, query);
      const details = range && (await streamDetails(store.database, range, params));
      const stream = details?.streams[0];
      if (!details || !stream) {
        throw new ApiError('not-found', `no unclaimed stream ${params.streamId} is in this range`);
      }
      return { stream, windows: details.windows, windowsTruncated: details.windowsTruncated };
    },
  );
}
