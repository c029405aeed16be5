import type { CellSummary, DiagnosisResponse, Direction } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { CauseTag } from '../diagnosis/cause.tsx';
import { DIRECTIONS } from '../format/labels.ts';
import { formatNumber } from '../format/numbers.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { baseStationOf } from '../inventory/inventory.tsx';
import { costColumn, directionGroup } from '../quality/columns.tsx';
import { JITTER, LOSS, NETWORK_COST } from '../quality/metrics.ts';
import { REASONS, qualityReading, signallingReading, whyNoLink } from '../quality/reasons.ts';
import { hasSilentLink } from '../quality/silence.ts';
import { Message } from '../ui/message.tsx';
import { Value } from '../ui/missing.tsx';
import { Table, type Column, type ColumnGroup } from '../ui/table.tsx';

const SORTS: Record<string, [figure: string, order: 'ascending' | 'descending']> = {
  MOS: ['mos', 'ascending'],
  Loss: ['loss', 'descending'],
  Jitter: ['jitter', 'descending'],
};

function linkGroup(direction: Direction): ColumnGroup<CellSummary> {
  const group = directionGroup<CellSummary>(direction, [LOSS, JITTER], (row) => row);
  const columns = group.columns.map((column) => {
    const sort = SORTS[column.header];
    return { ...column, sort: sort && { key: `${direction}-${sort[0]}`, order: sort[1] } };
  });
  return {
    columns,
    header: group.header,
    missing: (row) => (row.uplink || row.downlink ? whyNoLink(row, direction) : REASONS.noMedia),
  };
}

const CELL: Column<CellSummary> = {
  header: 'Cell',
  sort: { key: 'cell', order: 'ascending' },
  cell: (row) => <CellLink cell={row.cell} />,
};

const FIGURES: Column<CellSummary>[] = [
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
  {
    header: 'Set-up',
    hint: 'Set-up success, of the calls that began in the cell',
    numeric: true,
    sort: { key: 'set-up', order: 'ascending' },
    cell: (row) => <Value of={signallingReading(row, 'setupSuccessPercent')} />,
  },
  {
    header: 'Drops',
    hint: 'Of the answered calls that ended in the cell',
    numeric: true,
    sort: { key: 'drops', order: 'descending' },
    cell: (row) => <Value of={signallingReading(row, 'dropPercent')} />,
  },
];

const LINKS = DIRECTIONS.map(linkGroup);

export const CELL_SORTS = [CELL, ...FIGURES, ...LINKS.flatMap(({ columns }) => columns)].flatMap(
  ({ sort }) => sort?.key ?? [],
);

function causeColumn({ cells, degraded }: DiagnosisResponse): Column<CellSummary> {
  const causes = new Map(cells.flatMap(({ cell, cause }) => (cause ? [[cell, cause]] : [])));
  return {
    header: 'Likely cause',
    cell: ({ cell, uplink, downlink }) => {
      const cause = causes.get(cell);
      if (cause) return <CauseTag cause={cause} />;
      if (baseStationOf(cell) || !(uplink || downlink))
        return <span className="muted">Not judged</span>;
      return (
        <span className="muted">{causes.size < degraded ? 'See its page' : 'None found'}</span>
      );
    },
  };
}

interface Props {
  cells: CellSummary[];
  diagnoses?: DiagnosisResponse;
  sort?: string;
  reverse?: boolean;
}

export function CellsTable({ cells, diagnoses, ...order }: Props): ReactNode {
  const columns = [CELL, ...(diagnoses ? [causeColumn(diagnoses)] : []), ...FIGURES];
  return (
    <Table
      label="Cells"
      groups={[{ columns }, ...LINKS]}
      rows={cells}
      rowKey={(row) => row.cell}
      {...order}
    />
  );
}

export function NoCells(): ReactNode {
  return (
    <Message title="No cells in this range">
      No call here named a cell. Cells are read from SIP&apos;s P-Access-Network-Info header, which
      fixed lines do not send and encryption hides.
    </Message>
  );
}
