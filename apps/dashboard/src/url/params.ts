import { useSearchParams } from 'next/navigation';
import type { Zone } from '../format/times.ts';

/** A null or empty value removes the parameter. */
export type ParamChanges = Record<string, string | null>;

/** What follows the user from page to page. */
const CARRIED = ['last', 'from', 'to', 'tz'];

function withChanges(params: URLSearchParams, changes: ParamChanges): string {
  for (const [name, value] of Object.entries(changes)) {
    if (value) params.set(name, value);
    else params.delete(name);
  }
  const query = params.toString();
  return query === '' ? '' : `?${query}`;
}

/** Next follows the History API, so this redraws the page without a request. */
export function setParams(changes: ParamChanges, history: 'push' | 'replace' = 'push'): void {
  const url = location.pathname + withChanges(new URLSearchParams(location.search), changes);
  window.history[history === 'push' ? 'pushState' : 'replaceState'](null, '', url);
}

export function useParam(name: string): string {
  return useSearchParams().get(name) ?? '';
}

/** The parameter, if it is one of `choices`. */
export function useChoice<Choice extends string>(
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = useParam(name);
  return choices.find((choice) => choice === value);
}

export function useReverse(): boolean {
  return useParam('reverse') === 'true';
}

export function useZone(): Zone {
  return useParam('tz') === 'utc' ? 'utc' : 'local';
}

/** Another page's address, with this page's time range and zone. */
export function useHref(path: string, changes: ParamChanges = {}): string {
  const carried = [...useSearchParams()].filter(([name]) => CARRIED.includes(name));
  return path + withChanges(new URLSearchParams(carried), changes);
}
