import type { ReactNode } from 'react';
import { REASONS } from '../quality/reasons.ts';
import { Value } from '../ui/missing.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { baseStationOf, useInventory } from './inventory.tsx';

/** By its name, if the inventory has one. `brief` then leaves the id to the tooltip. */
export function CellLink({ cell, brief }: { cell: string; brief?: boolean }): ReactNode {
  const name = useInventory().get(cell)?.name;
  const station = baseStationOf(cell);
  return (
    <span className="cell-link">
      <PageLink path="/cell/" params={{ id: cell }} title={name ? `${name}, ${cell}` : undefined}>
        {station ? `Base station ${station}` : (name ?? cell)}
      </PageLink>{' '}
      {station && <Value of={REASONS.noCell} />}
      {name && !brief && <span className="muted">{cell}</span>}
    </span>
  );
}
