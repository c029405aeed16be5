import type { Handover } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { SIDE_LABELS } from '../format/labels.ts';
import { formatDuration } from '../format/numbers.ts';
import { formatTimeOfDay } from '../format/times.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { REASONS } from '../quality/reasons.ts';
import { Value, reading } from '../ui/missing.tsx';
import { Table, type Column } from '../ui/table.tsx';
import { useZone } from '../url/params.ts';

/** The number ties a row to its line in the charts. */
export type NumberedHandover = Handover & { number: number };

const LOCATORS: Record<Handover['locatedBy'], string> = {
  sip: 'SIP',
  'gtp-u': 'GTP-U',
  'gtp-c': 'GTP-C',
};

function place(cell: string | null, baseStation: string | null): ReactNode {
  if (cell !== null) return <CellLink cell={cell} />;
  return (
    <>
      <Value of={REASONS.noCell} />
      {baseStation !== null && ` at ${baseStation}`}
    </>
  );
}

function located({ locatedBy, uncertaintyMs }: Handover): string {
  const precision = uncertaintyMs > 0 ? `up to ${formatDuration(uncertaintyMs)} earlier` : 'exact';
  return `${LOCATORS[locatedBy]}, ${precision}`;
}

export function HandoversTable({ handovers }: { handovers: NumberedHandover[] }): ReactNode {
  const zone = useZone();
  const columns: Column<NumberedHandover>[] = [
    { header: 'Change', cell: (row) => `#${row.number}` },
    { header: 'Time', cell: (row) => formatTimeOfDay(row.atUs, zone) },
    { header: 'Side', cell: (row) => SIDE_LABELS[row.side] },
    { header: 'From', cell: (row) => place(row.from, row.fromBaseStation) },
    { header: 'To', cell: (row) => place(row.to, row.toBaseStation) },
    { header: 'Located by', cell: located },
    {
      header: 'Speech gap',
      numeric: true,
      cell: (row) => <Value of={reading(row.gapMs, formatDuration, REASONS.noGap)} />,
    },
  ];
  return (
    <Table
      label="Cell changes"
      groups={[{ columns }]}
      rows={handovers}
      rowKey={(row) => String(row.number)}
    />
  );
}
