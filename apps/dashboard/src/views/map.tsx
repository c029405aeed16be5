'use client';

import type { CellDiagnosis } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useDiagnoses, useMap } from '../api/queries.ts';
import { CauseTag } from '../diagnosis/cause.tsx';
import { formatCount } from '../format/numbers.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { MapPanel } from '../map/map-panel.tsx';
import { Message } from '../ui/message.tsx';
import { RangeHeader } from '../ui/page-header.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { Table, type Column } from '../ui/table.tsx';

const LISTED = 15;

const COLUMNS: Column<CellDiagnosis>[] = [
  { header: 'Cell', cell: ({ cell }) => <CellLink cell={cell} brief /> },
  { header: 'Likely cause', cell: ({ cause }) => cause && <CauseTag cause={cause} /> },
];

/** What the map shows, for the keyboard and for screen readers. */
function DegradedCells(): ReactNode {
  const query = useDiagnoses(LISTED);
  const degraded = query.data?.degraded ?? 0;
  return (
    <Panel
      title="Degraded cells"
      note={degraded > LISTED && `The worst of ${formatCount(degraded, 'cell')}`}
    >
      <QueryView query={query}>
        {({ cells, total }) =>
          degraded === 0 ? (
            <Message title="None found">
              {formatCount(total, 'cell')} had media to judge in this range.
            </Message>
          ) : (
            <Table
              label="Degraded cells"
              groups={[{ columns: COLUMNS }]}
              rows={cells.filter(({ cause }) => cause)}
              rowKey={({ cell }) => cell}
            />
          )
        }
      </QueryView>
    </Panel>
  );
}

export function MapView(): ReactNode {
  return (
    <>
      <RangeHeader title="Map" range={useMap().data?.range} />
      <div className="columns map-page">
        <MapPanel />
        <DegradedCells />
      </div>
    </>
  );
}
