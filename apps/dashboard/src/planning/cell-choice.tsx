import type { ReactNode } from 'react';
import { useWorstCellsOnce } from '../api/replays.ts';
import { baseStationOf, useInventory } from '../inventory/inventory.tsx';
import { ChoiceField } from '../ui/fields.tsx';
import { useParam } from '../url/params.ts';

/** Any other cell is reached from its own page. */
const MOST_CELLS = 50;

interface Props {
  label: string;
  /** What stands in place of a cell. */
  none: string;
  clears?: readonly string[];
}

export function CellChoice({ label, none, clears }: Props): ReactNode {
  const chosen = useParam('cell');
  const inventory = useInventory();
  const worst = useWorstCellsOnce(MOST_CELLS).data?.cells ?? [];
  const measured = worst.filter((one) => one.uplink ?? one.downlink).map(({ cell }) => cell);
  const choices = [...new Set(['', ...measured, chosen])].map((cell): [string, string] => {
    const station = baseStationOf(cell);
    const name = station ? `Base station ${station}` : `Cell ${inventory.get(cell)?.name ?? cell}`;
    return [cell, cell ? name : none];
  });
  return (
    <ChoiceField label={label} param="cell" value={chosen} choices={choices} clears={clears} />
  );
}
