import type { ReactNode } from 'react';

/** Why a figure is missing: a label that fits in a table, and a sentence. */
export interface Reason {
  label: string;
  detail: string;
}

/** A formatted figure, or why there is none. */
export type Reading = string | Reason;

export function reading(
  value: number | null,
  format: (value: number) => string,
  reason: Reason,
): Reading {
  return value === null ? reason : format(value);
}

export function Value({ of }: { of: Reading }): ReactNode {
  if (typeof of === 'string') return of;
  return (
    <span className="missing" title={of.detail}>
      {of.label}
    </span>
  );
}
