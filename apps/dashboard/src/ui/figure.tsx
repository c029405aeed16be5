import type { ReactNode } from 'react';
import type { Reading } from './missing.tsx';

interface Props {
  label: string;
  value: Reading;
  /** A line of context. The reason takes its place when the value is missing. */
  note?: ReactNode;
  /** The value against the previous period. */
  change?: ReactNode;
  /** Stands beside the value. */
  badge?: ReactNode;
  /** What the figure means. */
  hint?: string;
}

export function Figures({ children }: { children: ReactNode }): ReactNode {
  return <dl className="figures">{children}</dl>;
}

export function Figure({ label, value, note, change, badge, hint }: Props): ReactNode {
  const known = typeof value === 'string';
  return (
    <div className="figure">
      <dt title={hint}>{label}</dt>
      <dd className="figure-value">
        {known ? <b>{value}</b> : <span className="muted">{value.label}</span>}
        {known && badge}
      </dd>
      {known && change && <dd className="figure-note">{change}</dd>}
      <dd className="figure-note">{known ? note : value.detail}</dd>
    </div>
  );
}
