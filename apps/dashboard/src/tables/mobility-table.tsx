import type { CellResponse, MobilityClass } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { formatDuration } from '../format/numbers.ts';
import { Grade } from '../quality/grade.tsx';
import {
  INTEGRATED_MOS,
  LOSS,
  NETWORK_COST,
  NETWORK_MOS,
  type Metric,
} from '../quality/metrics.ts';
import { linkReading, qualityReading } from '../quality/reasons.ts';
import { Value, type Reading, type Reason } from '../ui/missing.tsx';
import { Table, type Column } from '../ui/table.tsx';

const CLASSES = [
  { key: 'stationary', header: 'Stationary', hint: 'Handsets that stayed in this cell' },
  { key: 'moving', header: 'Moving', hint: 'Handsets that changed cell, between the changes' },
  { key: 'handover', header: 'Handover', hint: 'The windows that hold a cell change' },
] as const;

const NONE: Reason = { label: 'None seen', detail: 'No speech of this kind in this range.' };

interface Row {
  label: string;
  hint?: string;
  read: (links: MobilityClass) => Reading;
}

function both(metric: Metric): Row {
  return { ...metric, read: (links) => qualityReading(links.both, metric) };
}

const COST = both(NETWORK_COST);

const ROWS: Row[] = [
  COST,
  both(NETWORK_MOS),
  both(INTEGRATED_MOS),
  { label: 'Uplink loss', read: (links) => linkReading(links, 'uplink', LOSS) },
  { label: 'Downlink loss', read: (links) => linkReading(links, 'downlink', LOSS) },
  {
    label: 'Speech time',
    read: (links) => (links.both ? formatDuration(links.both.speechMs) : NONE),
  },
];

export function MobilityTable({ mobility }: Pick<CellResponse, 'mobility'>): ReactNode {
  const columns: Column<Row>[] = [
    { header: 'Figure', cell: ({ label, hint }) => <span title={hint}>{label}</span> },
    ...CLASSES.map(({ key, header, hint }) => ({
      header,
      hint,
      numeric: true,
      cell: (row: Row) => {
        const links = mobility[key];
        return (
          <span className="inline">
            {row === COST && <Grade cost={links.both?.networkCost} />}
            <Value of={links.both ? row.read(links) : NONE} />
          </span>
        );
      },
    })),
  ];
  return (
    <Table
      label="Quality by mobility"
      groups={[{ columns }]}
      rows={ROWS}
      rowKey={(row) => row.label}
    />
  );
}
