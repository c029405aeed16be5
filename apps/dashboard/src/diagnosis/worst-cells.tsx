import type { CellDiagnosis, CellSummary, Range } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCells, useCellsAt, useDiagnoses } from '../api/queries.ts';
import { formatCount, formatNumber, formatR } from '../format/numbers.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { costColumn } from '../quality/columns.tsx';
import { gradeOf } from '../quality/grade.tsx';
import { REASONS } from '../quality/reasons.ts';
import { hasSilentLink } from '../quality/silence.ts';
import { Value, reading } from '../ui/missing.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { Table, type Column } from '../ui/table.tsx';
import { CauseTag, CONFIDENCE_LABELS, ExampleCall } from './cause.tsx';

interface Row extends CellDiagnosis {
  now?: CellSummary;
  before?: CellSummary;
}

const NOTHING_BEFORE = { label: 'No data', detail: 'Nothing was scored in the previous period.' };

const isSilent = (row: Row): boolean => row.now !== undefined && hasSilentLink(row.now);

const COST = costColumn<Row>(
  (row) => row.now?.networkCost ?? null,
  (row) => (row.now ? REASONS.unscored : REASONS.loading),
  isSilent,
);

const NAME_COLUMNS: Column<Row>[] = [
  { header: 'Cell', cell: (row) => <CellLink cell={row.cell} brief /> },
  {
    header: 'Likely cause',
    cell: ({ findings: [finding] }) =>
      finding ? (
        <span title={finding.summary}>
          <CauseTag cause={finding.cause} />
          {finding.neighbour && (
            <>
              {' with '}
              <CellLink cell={finding.neighbour.cell} brief />
            </>
          )}
        </span>
      ) : (
        <span className="muted">None found</span>
      ),
  },
  {
    header: 'Confidence',
    hint: 'That the cell is at fault, and not a few unlucky calls',
    cell: (row) => row.cause && CONFIDENCE_LABELS[row.confidenceLevel],
  },
  {
    ...COST,
    // A fault that hits only a few seconds of each call leaves the average good, but not the cell.
    cell: (row) => {
      const cost = row.now?.networkCost ?? null;
      const looksGood = cost !== null && gradeOf(cost)?.tone === 'good' && !isSilent(row);
      return row.cause && looksGood ? <b>{formatR(cost)}</b> : COST.cell(row);
    },
  },
];

const BEFORE: Column<Row> = {
  header: 'Before',
  hint: 'R lost in the previous period',
  numeric: true,
  cell: (row) => <Value of={reading(row.before?.networkCost ?? null, formatR, NOTHING_BEFORE)} />,
};

const CALL_COLUMNS: Column<Row>[] = [
  { header: 'Calls', hint: 'With media', numeric: true, cell: (row) => formatNumber(row.calls) },
  {
    header: 'Evidence',
    cell: ({ findings: [finding] }) => finding && <ExampleCall finding={finding} />,
  },
];

interface Props {
  limit: number;
  previous?: Range;
  /** Stands for the table when no cell could be judged. */
  fallback: ReactNode;
}

export function WorstCells({ limit, previous, fallback }: Props): ReactNode {
  const query = useDiagnoses(limit);
  const ids = query.data?.cells.map(({ cell }) => cell).join(',');
  const now = useCells(ids ? { ids } : null).data?.cells;
  const span = previous && { from: previous.fromUs, to: previous.toUs };
  const before = useCellsAt(ids && span ? { ids, ...span } : null).data;
  const toRow = (diagnosis: CellDiagnosis): Row => ({
    ...diagnosis,
    now: now?.find(({ cell }) => cell === diagnosis.cell),
    before: before?.cells.find(({ cell }) => cell === diagnosis.cell),
  });
  const columns = [...NAME_COLUMNS, ...(previous && before ? [BEFORE] : []), ...CALL_COLUMNS];
  const { total = 0, degraded = 0 } = query.data ?? {};
  return (
    <Panel
      title="Worst cells"
      note={
        total > 0 &&
        `${formatNumber(degraded)} of ${formatCount(total, 'cell')} degraded, by the quality lost and the evidence for it`
      }
      actions={<PageLink path="/cells/">All cells</PageLink>}
    >
      <QueryView query={query}>
        {({ cells }) =>
          cells.length === 0 ? (
            fallback
          ) : (
            <Table
              label="Worst cells"
              groups={[{ columns }]}
              rows={cells.map(toRow)}
              rowKey={(row) => row.cell}
            />
          )
        }
      </QueryView>
    </Panel>
  );
}
