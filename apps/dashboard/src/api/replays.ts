// Answers that replay stored packets, or that a user is working from. The live timer leaves them alone.
import type {
  CellPlayoutResponse,
  CellPriorityResponse,
  CellResponse,
  CellsResponse,
  ImportanceResponse,
  PlanResponse,
  PlayoutResponse,
} from '@cellmos/api/contract';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useTimeRange, type TimeRange } from '../url/time-range.ts';
import { NO_RANGE, rangeValues } from './queries.ts';
import { ApiError, request, type QueryValues } from './request.ts';
import { useStatus } from './status.ts';

export const REPLAY_TIMEOUT_MS = 60_000;
const RETRY_MS = 15_000;
/** How long an answer outlives its page, so that going back does not ask again. */
const KEPT_MS = 60_000;

/** One stream, of a call or of none. */
export interface ReplayedStream {
  callKey: string | null;
  streamId: string;
}

export function replayPath({ callKey, streamId }: ReplayedStream): string {
  return callKey === null
    ? `streams/${encodeURIComponent(streamId)}`
    : `calls/${encodeURIComponent(callKey)}`;
}

export function useReplayRange({ callKey }: ReplayedStream): TimeRange {
  const range = useTimeRange();
  return callKey === null ? range : NO_RANGE;
}

function isRefusal(error: Error): boolean {
  return error instanceof ApiError && error.status !== null && error.status < 500;
}

/** With null for `values`, nothing is asked yet. */
function useOnce<Body>(
  path: string,
  range: TimeRange,
  values: QueryValues | null,
): UseQueryResult<Body> {
  const status = useStatus();
  return useQuery<Body>({
    // What was worked out from half-loaded traffic is asked again once it is whole.
    queryKey: ['once', path, range, values, status.data?.ingest === 'loading'],
    queryFn: async ({ client }) =>
      request(
        path,
        { ...values, ...(await rangeValues(range, client)) },
        { signal: AbortSignal.timeout(REPLAY_TIMEOUT_MS) },
      ),
    enabled: values !== null && status.isFetched,
    staleTime: Infinity,
    gcTime: KEPT_MS,
    refetchInterval: ({ state: { error } }) => (error && !isRefusal(error) ? RETRY_MS : false),
    placeholderData: (body, query) => (query?.queryKey[1] === path ? body : undefined),
  });
}

export function usePlayout(
  stream: ReplayedStream,
  bufferMs: string | undefined,
): UseQueryResult<PlayoutResponse> {
  const values = { streamId: stream.streamId, bufferMs, points: 600 };
  return useOnce(`${replayPath(stream)}/playout`, useReplayRange(stream), values);
}

export function useImportance(stream: ReplayedStream): UseQueryResult<ImportanceResponse> {
  const values = { streamId: stream.streamId, points: 300 };
  return useOnce(`${replayPath(stream)}/priority`, useReplayRange(stream), values);
}

export function useCellPlayout(cell: string): UseQueryResult<CellPlayoutResponse> {
  return useOnce(`cells/${encodeURIComponent(cell)}/playout`, useTimeRange(), {});
}

export function useCellPriority(cell: string): UseQueryResult<CellPriorityResponse> {
  return useOnce(`cells/${encodeURIComponent(cell)}/priority`, useTimeRange(), {});
}

export function usePlan(values: QueryValues): UseQueryResult<PlanResponse> {
  const range = useTimeRange();
  return useOnce('playout/plan', values.cell ? range : NO_RANGE, values);
}

export function useCellOnce(cell: string): UseQueryResult<CellResponse> {
  return useOnce(`cells/${encodeURIComponent(cell)}`, useTimeRange(), cell ? {} : null);
}

export function useWorstCellsOnce(limit: number): UseQueryResult<CellsResponse> {
  return useOnce('cells', useTimeRange(), { limit });
}
