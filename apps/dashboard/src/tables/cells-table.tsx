import type { CellSummary, Direction } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { DIRECTIONS } from '../format/labels.ts';
import { formatDuration, formatNumber } from '../format/numbers.ts';
import { costColumn, directionGroup } from '../quality/columns.tsx';
import { IMPAIRED, JITTER, LOSS, NETWORK_COST } from '../quality/metrics.ts';
import { REASONS, qualityReading } from '../quality/reasons.ts';
import { hasSilentLink, isOftenSilent } from '../quality/silence.ts';
import { Badge } from '../ui/badge.tsx';
import { Message } from '../ui/message.tsx';
import { CellLink } from '../ui/page-link.tsx';
import { Table, type Column, type ColumnGroup } from '../ui/table.tsx';

function linkGroup(direction: Direction): ColumnGroup<CellSummary> {
  const group = directionGroup<CellSummary>(direction, [IMPAIRED, LOSS, JITTER], (row) => row);
  const silent: Column<CellSummary> = {
    header: 'Silent',
    hint: REASONS.silent.detail,
    numeric: true,
    cell: ({ [direction]: link }) => {
      if (!link?.silentMs) return <span className="muted">None</span>;
      const duration = formatDuration(link.silentMs);
      return isOftenSilent(link) ? <Badge tone="bad">{duration}</Badge> : duration;
    },
  };
  return { ...group, columns: [...group.columns, silent] };
}

const GROUPS: ColumnGroup<CellSummary>[] = [
  {
    columns: [
      {
        header: 'Cell',
        sort: { key: 'cell', order: 'ascending' },
        cell: (row) => <CellLink cell={row.cell} />,
      },
      costColumn<CellSummary>(
        (row) => row.networkCost,
        (row) => qualityReading(row.uplink ?? row.downlink, NETWORK_COST),
        hasSilentLink,
      ),
      {
        header: 'Calls',
        numeric: true,
        sort: { key: 'busiest', order: 'descending' },
        cell: (row) => formatNumber(row.calls),
      },
    ],
  },
  ...DIRECTIONS.map(linkGroup),
];

export function CellsTable({ cells, sort }: { cells: CellSummary[]; sort?: string }): ReactNode {
  return (
    <Table label="Cells" groups={GROUPS} rows={cells} rowKey={(row) => row.cell} sort={sort} />
  );
}

export function NoCells(): ReactNode {
  return (
    <Message title="No cells in this range">
      No media here came with a cell. Cells are read from SIP&apos;s P-Access-Network-Info header,
      which fixed lines do not send and encryption hides.
    </Message>
  );
}
