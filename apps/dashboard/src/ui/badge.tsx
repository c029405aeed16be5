import type { ReactNode } from 'react';

export type Tone = 'good' | 'fair' | 'poor' | 'bad';

/** A state in words. Each tone has its own shape as well as its own colour. */
export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}
