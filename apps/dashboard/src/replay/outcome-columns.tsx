import type { BufferOutcome } from '@cellmos/api/contract';
import { REASONS } from '../quality/reasons.ts';
import { reading, Value } from '../ui/missing.tsx';
import type { Column } from '../ui/table.tsx';
import { formatGain, OUTCOME_FIGURES } from './policies.ts';

/** `gainOf` is in network MOS, and `against` names what it is counted from. */
export function outcomeColumns<Row extends BufferOutcome>(
  gainOf: (row: Row) => number | null,
  against: string,
): Column<Row>[] {
  return [
    ...OUTCOME_FIGURES.map(({ field, label, hint, format }) => ({
      header: label,
      hint,
      numeric: true,
      cell: (row: Row) => <Value of={reading(row[field], format, REASONS.unscored)} />,
    })),
    {
      header: 'Gain',
      hint: `In network MOS, over ${against}`,
      numeric: true,
      cell: (row) => <Value of={reading(gainOf(row), formatGain, REASONS.unscored)} />,
    },
  ];
}
