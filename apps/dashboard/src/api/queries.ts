import type {
  CallResponse,
  CallsResponse,
  CellResponse,
  CellsResponse,
  OverviewResponse,
  StreamResponse,
  StreamsResponse,
} from '@cellmos/api/contract';
import { useQuery, type QueryClient, type UseQueryResult } from '@tanstack/react-query';
import { useTimeRange, type TimeRange } from '../url/time-range.ts';
import { request, type QueryValues } from './request.ts';
import { refreshMs, statusQuery, useStatus } from './status.ts';

async function rangeValues(range: TimeRange, client: QueryClient): Promise<QueryValues> {
  if (range.kind === 'all') return {};
  if (range.kind === 'fixed') return { from: range.from, to: range.to };
  const { data } = await client.ensureQueryData(statusQuery);
  return data ? { from: Math.max(0, data.toUs - range.minutes * 60e6) } : {};
}

function useApi<Body>(path: string, range: TimeRange, values?: QueryValues): UseQueryResult<Body> {
  return useQuery<Body>({
    queryKey: ['data', path, range, values],
    queryFn: async ({ client }) =>
      request(path, { ...values, ...(await rangeValues(range, client)) }),
    refetchInterval: refreshMs(useStatus().data),
    // A new filter keeps the old rows on screen meanwhile; another cell or call must not.
    placeholderData: (body, query) => (query?.queryKey[1] === path ? body : undefined),
  });
}

export function useOverview(): UseQueryResult<OverviewResponse> {
  return useApi('overview', useTimeRange());
}

export function useCells(values: QueryValues): UseQueryResult<CellsResponse> {
  return useApi('cells', useTimeRange(), values);
}

export function useCell(cell: string): UseQueryResult<CellResponse> {
  return useApi(`cells/${encodeURIComponent(cell)}`, useTimeRange());
}

export function useCalls(values: QueryValues): UseQueryResult<CallsResponse> {
  return useApi('calls', useTimeRange(), values);
}

export function useCall(callKey: string): UseQueryResult<CallResponse> {
  return useApi(`calls/${encodeURIComponent(callKey)}`, { kind: 'all' });
}

export function useStreams(values: QueryValues): UseQueryResult<StreamsResponse> {
  return useApi('streams', useTimeRange(), values);
}

export function useStream(streamId: string): UseQueryResult<StreamResponse> {
  return useApi(`streams/${encodeURIComponent(streamId)}`, useTimeRange());
}
