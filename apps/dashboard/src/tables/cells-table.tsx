import type { CellSummary } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { DIRECTIONS } from '../format/labels.ts';
import { formatDuration, formatNumber } from '../format/numbers.ts';
import { costColumn, directionGroup } from '../quality/columns.tsx';
import { IMPAIRED, JITTER, LOSS, NETWORK_COST, NETWORK_MOS } from '../quality/metrics.ts';
import { REASONS, qualityReading } from '../quality/reasons.ts';
import { Message } from '../ui/message.tsx';
import { CellLink } from '../ui/page-link.tsx';
import { Table, type ColumnGroup } from '../ui/table.tsx';

/** A silent link has no score, so a cell with one-way audio could otherwise look clean. */
function Silence({ cell }: { cell: CellSummary }): ReactNode {
  return DIRECTIONS.map((direction) => {
    const silentMs = cell[direction]?.silentMs ?? 0;
    return (
      silentMs > 0 && (
        <span key={direction} className="tag" title={REASONS.silent.detail}>
          Silent {direction} {formatDuration(silentMs)}
        </span>
      )
    );
  });
}

const GROUPS: ColumnGroup<CellSummary>[] = [
  {
    columns: [
      {
        header: 'Cell',
        sort: { key: 'cell', order: 'ascending' },
        cell: (row) => (
          <>
            <CellLink cell={row.cell} />
            <Silence cell={row} />
          </>
        ),
      },
      costColumn(
        (row) => row.networkCost,
        (row) => qualityReading(row.uplink ?? row.downlink, NETWORK_COST),
      ),
      {
        header: 'Calls',
        numeric: true,
        sort: { key: 'busiest', order: 'descending' },
        cell: (row) => formatNumber(row.calls),
      },
    ],
  },
  ...DIRECTIONS.map((direction) =>
    directionGroup<CellSummary>(direction, [NETWORK_MOS, IMPAIRED, LOSS, JITTER], (row) => row),
  ),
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
