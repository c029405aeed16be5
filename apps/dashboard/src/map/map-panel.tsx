import type { MapResponse } from '@cellmos/api/contract';
import { useMemo, type ReactNode } from 'react';
import { useMap } from '../api/queries.ts';
import { formatCount, formatNumber, formatR } from '../format/numbers.ts';
import { useInventoryQuery, type InventoryCell } from '../inventory/inventory.tsx';
import { gradeOf } from '../quality/grade.tsx';
import { Badge } from '../ui/badge.tsx';
import { Message } from '../ui/message.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { MapCanvas } from './map-canvas.tsx';
import type { MapCell, Shade } from './markers.ts';

type Grades = MapResponse['cells'];

const LEGEND: [Shade, string][] = [
  ['bad', 'Bad or silent'],
  ['poor', 'Poor'],
  ['fair', 'Fair'],
  ['good', 'Good'],
  ['none', 'No score'],
];

function look(grades: Grades[number] | undefined): Pick<MapCell, 'shade' | 'state'> {
  if (!grades) return { shade: 'none', state: 'No media in this range' };
  const [, cost, silent] = grades;
  if (silent) return { shade: 'bad', state: 'Often silent in one direction' };
  const grade = gradeOf(cost);
  if (!grade || cost === null) return { shade: 'none', state: 'Not scored' };
  return { shade: grade.tone, state: `${grade.label}, ${formatR(cost)} R lost` };
}

function toMapCells(
  inventory: InventoryCell[],
  grades: Grades,
): { cells: MapCell[]; unplaced: number } {
  const gradesOf = new Map(grades.map((row) => [row[0], row]));
  const cells = inventory.flatMap(({ latitude, longitude, ...entry }) =>
    latitude === null || longitude === null
      ? []
      : { ...entry, latitude, longitude, ...look(gradesOf.get(entry.cell)) },
  );
  return { cells, unplaced: grades.length - cells.filter(({ cell }) => gradesOf.has(cell)).length };
}

function Cells({ inventory, grades }: { inventory: InventoryCell[]; grades: Grades }): ReactNode {
  const { cells, unplaced } = useMemo(() => toMapCells(inventory, grades), [inventory, grades]);
  if (cells.length === 0) {
    return (
      <Message title="No cell has a position">
        Traffic does not say where a cell stands.{' '}
        <PageLink path="/sources/">Import a cell inventory</PageLink> to put cells on the map.
      </Message>
    );
  }
  return (
    <>
      <MapCanvas cells={cells} />
      <div className="inline map-legend">
        {LEGEND.map(([shade, label]) => (
          <span key={shade} data-shade={shade}>
            <Badge tone={shade === 'none' ? undefined : shade}>{label}</Badge>{' '}
            {formatNumber(cells.filter((cell) => cell.shade === shade).length)}
          </span>
        ))}
        {unplaced > 0 && (
          <PageLink path="/cells/">
            {formatCount(unplaced, 'cell')} with media but no position
          </PageLink>
        )}
      </div>
    </>
  );
}

export function MapPanel(): ReactNode {
  const grades = useMap();
  const inventory = useInventoryQuery();
  return (
    <Panel
      title="Cells by quality"
      note="Graded by R lost in the worse direction. Where cells overlap, the worst shows"
      className="map-panel"
    >
      <QueryView query={grades} needsTraffic={false}>
        {({ cells }) => (
          <QueryView query={inventory} needsTraffic={false}>
            {(listed) => <Cells inventory={listed.cells} grades={cells} />}
          </QueryView>
        )}
      </QueryView>
    </Panel>
  );
}
