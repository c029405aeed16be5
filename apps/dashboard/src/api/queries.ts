import type {
  AlertsResponse,
  CallResponse,
  CallsResponse,
  CaptureLossResponse,
  CellDiagnosisResponse,
  CellResponse,
  CellsResponse,
  DiagnosisResponse,
  MapResponse,
  MobilityResponse,
  OverviewResponse,
  PairsResponse,
  ProbesResponse,
  StreamResponse,
  StreamsResponse,
} from '@cellmos/api/contract';
import { useQuery, type QueryClient, type UseQueryResult } from '@tanstack/react-query';
import { useTimeRange, type TimeRange } from '../url/time-range.ts';
import { request, type QueryValues } from './request.ts';
import { refreshMs, statusQuery, useStatus } from './status.ts';

export const NO_RANGE: TimeRange = { kind: 'all' };

export async function rangeValues(range: TimeRange, client: QueryClient): Promise<QueryValues> {
  if (range.kind === 'all') return {};
  if (range.kind === 'fixed') return { from: range.from, to: range.to };
  const { data } = await client.ensureQueryData(statusQuery);
  return data ? { from: Math.max(0, data.toUs - range.minutes * 60e6) } : {};
}

/** With null for `values`, nothing is asked yet. */
function useApi<Body>(
  path: string,
  range: TimeRange,
  values: QueryValues | null = {},
): UseQueryResult<Body> {
  const status = useStatus();
  return useQuery<Body>({
    queryKey: ['data', path, range, values],
    queryFn: async ({ client }) =>
      request(path, { ...values, ...(await rangeValues(range, client)) }),
    // The status decides the default range.
    enabled: values !== null && status.isFetched,
    refetchInterval: refreshMs(status.data),
    // A new filter keeps the old rows on screen meanwhile; another cell or call must not.
    placeholderData: (body, query) => (query?.queryKey[1] === path ? body : undefined),
  });
}

export function useOverview(): UseQueryResult<OverviewResponse> {
  return useApi('overview', useTimeRange());
}

export function useCells(values: QueryValues | null): UseQueryResult<CellsResponse> {
  return useApi('cells', useTimeRange(), values);
}

/** For a range of its own, which `values` give. */
export function useCellsAt(values: QueryValues | null): UseQueryResult<CellsResponse> {
  return useApi('cells', NO_RANGE, values);
}

export function useCell(cell: string): UseQueryResult<CellResponse> {
  return useApi(`cells/${encodeURIComponent(cell)}`, useTimeRange());
}

export function useDiagnoses(limit: number): UseQueryResult<DiagnosisResponse> {
  return useApi('diagnosis', useTimeRange(), { limit });
}

export function useCellDiagnosis(cell: string): UseQueryResult<CellDiagnosisResponse> {
  return useApi(`cells/${encodeURIComponent(cell)}/diagnosis`, useTimeRange());
}

export function useMap(): UseQueryResult<MapResponse> {
  return useApi('map', useTimeRange());
}

export function useMobility(): UseQueryResult<MobilityResponse> {
  return useApi('mobility', useTimeRange());
}

export function usePairs(values: QueryValues): UseQueryResult<PairsResponse> {
  return useApi('pairs', useTimeRange(), values);
}

export function useAlerts(values: QueryValues): UseQueryResult<AlertsResponse> {
  return useApi('alerts', NO_RANGE, values);
}

export function useProbes(): UseQueryResult<ProbesResponse> {
  return useApi('probes', NO_RANGE);
}

export function useCaptureLoss(): UseQueryResult<CaptureLossResponse> {
  return useApi('capture-loss', NO_RANGE);
}

export function useCalls(values: QueryValues): UseQueryResult<CallsResponse> {
  return useApi('calls', useTimeRange(), values);
}

export function useCall(callKey: string): UseQueryResult<CallResponse> {
  return useApi(`calls/${encodeURIComponent(callKey)}`, NO_RANGE);
}

export function useStreams(values: QueryValues): UseQueryResult<StreamsResponse> {
  return useApi('streams', useTimeRange(), values);
}

export function useStream(streamId: string): UseQueryResult<StreamResponse> {
  return useApi(`streams/${encodeURIComponent(streamId)}`, useTimeRange());
}
