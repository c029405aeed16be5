/** In the order of the kernel's numbers for them. */
export const POLICIES = ['fixed'] as const;
export type Policy = (typeof POLICIES)[number];
