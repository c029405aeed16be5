import type { Quality } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import type { SeriesStyle } from '../charts/series.ts';
import { formatR } from '../format/numbers.ts';
import { Value, type Reason } from '../ui/missing.tsx';
import { Panel } from '../ui/panel.tsx';
import { Table, type Column } from '../ui/table.tsx';
import { REASONS } from './reasons.ts';

const CAUSES = [
  { field: 'lossCost', label: 'Loss' },
  { field: 'discardCost', label: 'Discards' },
  { field: 'delayCost', label: 'Delay' },
  { field: 'codecCost', label: 'Codec' },
] as const;
type Cause = (typeof CAUSES)[number];

/** A full bar is at least this many points, so that a small cost looks small. */
const LEAST_FULL_BAR = 20;

export interface CostSubject {
  name: string;
  colour: SeriesStyle['colour'];
  quality: Pick<Quality, Cause['field'] | 'discardPercent'> | null;
  /** Why `quality` is null. */
  absent: Reason | null;
}

function barColumn({ name, colour, quality, absent }: CostSubject, full: number): Column<Cause> {
  return {
    header: name,
    cell: ({ field }) => {
      if (!quality) return <Value of={absent ?? REASONS.noMedia} />;
      const cost = quality[field];
      if (cost === null) return <Value of={REASONS.unscored} />;
      if (field === 'discardCost' && quality.discardPercent === null) {
        return <Value of={REASONS.noDiscards} />;
      }
      const background = `var(${field === 'codecCost' ? '--series-neutral' : colour})`;
      return (
        <span className="bar">
          <b>{formatR(cost)}</b>
          <span>
            <i style={{ width: `${(100 * Math.max(0, cost)) / full}%`, background }} />
          </span>
        </span>
      );
    },
  };
}

export function CostBreakdown({ subjects }: { subjects: CostSubject[] }): ReactNode {
  const costs = subjects.flatMap(({ quality }) => CAUSES.map(({ field }) => quality?.[field] ?? 0));
  const full = Math.max(LEAST_FULL_BAR, ...costs);
  const columns: Column<Cause>[] = [
    { header: 'Cause', cell: ({ label }) => label },
    ...subjects.map((subject) => barColumn(subject, full)),
  ];
  return (
    <Panel title="What cost the R points">
      <Table
        label="R points by cause"
        groups={[{ columns }]}
        rows={[...CAUSES]}
        rowKey={({ field }) => field}
      />
    </Panel>
  );
}
