import type { Direction, Directions, Quality } from '@cellmos/api/contract';
import { DIRECTION_LABELS } from '../format/labels.ts';
import { Value, type Reading } from '../ui/missing.tsx';
import type { Column, ColumnGroup } from '../ui/table.tsx';
import { Grade } from './grade.tsx';
import { NETWORK_COST, type Metric } from './metrics.ts';
import { qualityReading, whyNoLink } from './reasons.ts';

export function metricColumns<Row>(
  metrics: Metric[],
  qualityOf: (row: Row) => Quality | null,
): Column<Row>[] {
  return metrics.map((metric) => ({
    header: metric.label,
    hint: metric.hint,
    numeric: true,
    cell: (row) => <Value of={qualityReading(qualityOf(row), metric)} />,
  }));
}

export function directionGroup<Row>(
  direction: Direction,
  metrics: Metric[],
  linksOf: (row: Row) => Directions,
): ColumnGroup<Row> {
  return {
    header: DIRECTION_LABELS[direction],
    columns: metricColumns(metrics, (row) => linksOf(row)[direction]),
    missing: (row) => whyNoLink(linksOf(row), direction),
  };
}

/** The R points that the network took, with their grade. */
export function costColumn<Row>(
  costOf: (row: Row) => number | null,
  whyNone: (row: Row) => Reading,
): Column<Row> {
  return {
    header: NETWORK_COST.label,
    hint: NETWORK_COST.hint,
    numeric: true,
    sort: { key: 'worst', order: 'descending' },
    cell: (row) => {
      const cost = costOf(row);
      if (cost === null) return <Value of={whyNone(row)} />;
      return (
        <span className="graded">
          <Grade cost={cost} />
          <b>{NETWORK_COST.format(cost)}</b>
        </span>
      );
    },
  };
}

export function qualityCostColumn<Row>(qualityOf: (row: Row) => Quality | null): Column<Row> {
  return costColumn(
    (row) => qualityOf(row)?.networkCost ?? null,
    (row) => qualityReading(qualityOf(row), NETWORK_COST),
  );
}
