import { useStatus } from '../api/status.ts';
import { useParam } from './params.ts';

/** Each counts back from the newest data and not from the clock, so it suits an old capture too. */
export const PRESETS = [
  { key: '5m', label: 'Last 5 minutes', minutes: 5 },
  { key: '15m', label: 'Last 15 minutes', minutes: 15 },
  { key: '1h', label: 'Last hour', minutes: 60 },
  { key: '6h', label: 'Last 6 hours', minutes: 6 * 60 },
  { key: '24h', label: 'Last 24 hours', minutes: 24 * 60 },
  { key: '7d', label: 'Last 7 days', minutes: 7 * 24 * 60 },
];

export type TimeRange =
  | { kind: 'all' }
  | { kind: 'last'; key: string; minutes: number }
  /** As written in the URL. The API validates them, and its message is shown. */
  | { kind: 'fixed'; from: string; to: string };

export function useTimeRange(): TimeRange {
  const from = useParam('from');
  const to = useParam('to');
  const status = useStatus().data;
  // A live feed opens on the present, and a recording on all that it holds.
  const isLive = status?.ingest === 'live' || (status?.synthetic && status.ingest === 'loading');
  const last = useParam('last') || (isLive ? '15m' : 'all');
  if (from || to) return { kind: 'fixed', from, to };
  const preset = PRESETS.find(({ key }) => key === last);
  return preset ? { kind: 'last', key: preset.key, minutes: preset.minutes } : { kind: 'all' };
}
