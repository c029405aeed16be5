import type { Direction, Directions } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { DIRECTION_LABELS, DIRECTIONS } from '../format/labels.ts';
import { formatMs } from '../format/numbers.ts';
import { DISCARDS, IMPAIRED, JITTER, LOSS, NETWORK_MOS } from '../quality/metrics.ts';
import { REASONS, linkReading, whyNoLink } from '../quality/reasons.ts';
import { Value, reading, type Reading } from '../ui/missing.tsx';
import { Table, type Column } from '../ui/table.tsx';

interface Row {
  label: string;
  hint: string;
  read: (links: Directions, direction: Direction) => Reading;
}

const ROWS: Row[] = [
  ...[NETWORK_MOS, IMPAIRED, LOSS, DISCARDS, JITTER].map((metric): Row => ({
    ...metric,
    read: (links, direction) => linkReading(links, direction, metric),
  })),
  {
    label: 'Round trip',
    hint: 'Between the probe and the handset',
    read: (links, direction) =>
      whyNoLink(links, direction) ??
      reading(links[direction]?.legRttMs ?? null, formatMs, REASONS.noRoundTrip),
  },
];

export function DirectionsTable({ links }: { links: Directions }): ReactNode {
  const columns: Column<Row>[] = [
    { header: 'Figure', cell: ({ label, hint }) => <span title={hint}>{label}</span> },
    ...DIRECTIONS.map((direction) => ({
      header: DIRECTION_LABELS[direction],
      numeric: true,
      cell: (row: Row) => <Value of={row.read(links, direction)} />,
    })),
  ];
  return (
    <Table
      label="Quality by direction"
      groups={[{ columns }]}
      rows={ROWS}
      rowKey={(row) => row.label}
    />
  );
}
