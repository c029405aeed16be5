import type { StatusResponse } from '@cellmos/api/contract';
import { queryOptions, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { request } from './request.ts';

export interface Status extends StatusResponse {
  /** By this browser's clock: when the newest data last moved on, and for how long it has not. */
  advancedAtMs: number;
  quietMs: number;
}

export const statusQuery = queryOptions({
  queryKey: ['status'],
  queryFn: async ({ client, queryKey }): Promise<Status> => {
    const status = await request<StatusResponse>('status');
    const before = client.getQueryData<Status>(queryKey);
    const nowMs = Date.now();
    const advancedAtMs =
      before && before.data?.toUs === status.data?.toUs ? before.advancedAtMs : nowMs;
    return { ...status, advancedAtMs, quietMs: nowMs - advancedAtMs };
  },
});

/** The last status. The shell keeps it fresh. */
export function useStatus(): UseQueryResult<Status> {
  return useQuery({ ...statusQuery, enabled: false });
}

/** History arrives fast while it loads, and the first charts should not wait for it. */
export function refreshMs(status: Status | undefined): number {
  return status?.ingest === 'loading' ? 2000 : 5000;
}

/** A live feed that has brought nothing for this long no longer passes for live. */
const QUIET_LIMIT_MS = 60_000;

export function isQuiet({ ingest, quietMs }: Status): boolean {
  return ingest === 'live' && quietMs >= QUIET_LIMIT_MS;
}
