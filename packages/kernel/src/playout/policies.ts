/** In the order of the kernel's `PolicyKind`. */
export const POLICIES = [
  'fixed',
  'ramjee-1',
  'ramjee-2',
  'ramjee-3',
  'ramjee-4',
  'fuzzy',
  'erlang',
  'quantile',
  'receiver',
] as const;
export type Policy = (typeof POLICIES)[number];
