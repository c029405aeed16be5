import type { Direction, Directions, Quality } from '@cellmos/api/contract';
import { DIRECTION_LABELS } from '../format/labels.ts';
import { Badge } from '../ui/badge.tsx';
import { Value, type Reading } from '../ui/missing.tsx';
import type { Column, ColumnGroup } from '../ui/table.tsx';
import { Grade, gradeOf } from './grade.tsx';
import { NETWORK_COST, NETWORK_MOS, type Metric } from './metrics.ts';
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

/** A direction's MOS carries its grade's mark when that is poor or bad, to show where to look. */
function linkMosColumn<Row>(linkOf: (row: Row) => Quality | null): Column<Row> {
  return {
    header: 'MOS',
    hint: `${NETWORK_MOS.label}. ${NETWORK_MOS.hint}`,
    numeric: true,
    cell: (row) => {
      const mos = <Value of={qualityReading(linkOf(row), NETWORK_MOS)} />;
      const tone = gradeOf(linkOf(row)?.networkCost)?.tone;
      return tone === 'poor' || tone === 'bad' ? <Badge tone={tone}>{mos}</Badge> : mos;
    },
  };
}

export function directionGroup<Row>(
  direction: Direction,
  metrics: Metric[],
  linksOf: (row: Row) => Directions,
): ColumnGroup<Row> {
  const linkOf = (row: Row): Quality | null => linksOf(row)[direction];
  return {
    header: DIRECTION_LABELS[direction],
    columns: [linkMosColumn(linkOf), ...metricColumns(metrics, linkOf)],
    missing: (row) => whyNoLink(linksOf(row), direction),
  };
}

/** The R points that the network took, with their grade. */
export function costColumn<Row>(
  costOf: (row: Row) => number | null,
  whyNone: (row: Row) => Reading,
  isSilent?: (row: Row) => boolean,
): Column<Row> {
  return {
    header: NETWORK_COST.label,
    hint: NETWORK_COST.hint,
    numeric: true,
    sort: { key: 'worst', order: 'descending' },
    cell: (row) => {
      const cost = costOf(row);
      if (cost === null && isSilent?.(row)) return <Grade cost={null} silent />;
      if (cost === null) return <Value of={whyNone(row)} />;
      return (
        <span className="graded">
          <Grade cost={cost} silent={isSilent?.(row)} />
          <b>{NETWORK_COST.format(cost)}</b>
        </span>
      );
    },
  };
}

export function qualityCostColumn<Row>(
  qualityOf: (row: Row) => Quality | null,
  isSilent?: (row: Row) => boolean,
): Column<Row> {
  return costColumn(
    (row) => qualityOf(row)?.networkCost ?? null,
    (row) => qualityReading(qualityOf(row), NETWORK_COST),
    isSilent,
  );
}
