// What is replayed: a call's streams, or one stream that no call claims.
import { assumedMobility } from '@cellmos/playout';
import type { Mobility } from '@cellmos/scoring';
import { getCall, streamDetails, type Store } from '@cellmos/store';
import { z } from 'zod';
import { rangeOf } from '../../context.ts';
import type { StreamSummary } from '../../contract/index.ts';
import { ApiError } from '../../errors.ts';

export const SUBJECTS = [
  { name: 'Call', path: '/api/v1/calls/:callKey', params: z.object({ callKey: z.string() }) },
  { name: 'Stream', path: '/api/v1/streams/:streamId', params: z.object({ streamId: z.string() }) },
] as const;

export interface Subject {
  /** Empty for a stream that no call claims. */
  callKey: string;
  mobility: Mobility;
  /** Those whose packets the probe saw. */
  streams: StreamSummary[];
}

export async function findSubject(
  store: Store,
  params: { callKey: string } | { streamId: string },
  query: { from?: number; to?: number; streamId?: string },
): Promise<Subject> {
  if ('callKey' in params) {
    const { callKey } = params;
    const found = await getCall(store.database, callKey);
    if (!found) throw new ApiError('not-found', `no call has the key ${callKey}`);
    const asked = found.streams.filter(({ streamId }) => streamId === (query.streamId ?? streamId));
    if (query.streamId !== undefined && asked.length === 0) {
      throw new ApiError('not-found', `the call has no stream ${query.streamId}`);
    }
    const streams = asked.filter(({ packets }) => packets > 0);
    return { callKey, mobility: found.call.mobility, streams };
  }
  const range = await rangeOf(store, query);
  const found = range && (await streamDetails(store.database, range, params));
  const stream = found?.streams[0];
  if (!found || !stream) {
    throw new ApiError('not-found', `no unclaimed stream ${params.streamId} is in this range`);
  }
  const mobility = found.windows[0]?.links[0]?.mobility ?? assumedMobility(stream.codec);
  return { callKey: '', mobility, streams: stream.packets > 0 ? [stream] : [] };
}
