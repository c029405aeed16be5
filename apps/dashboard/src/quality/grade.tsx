import type { Fault } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { FAULT_LABELS } from '../format/labels.ts';
import { Badge, type Tone } from '../ui/badge.tsx';

/** By the R points that the network took, so that no cell is marked down for a codec. */
const GRADES: { below: number; tone: Tone; label: string }[] = [
  { below: 5, tone: 'good', label: 'Good' },
  { below: 10, tone: 'fair', label: 'Fair' },
  { below: 20, tone: 'poor', label: 'Poor' },
  { below: Infinity, tone: 'bad', label: 'Bad' },
];

export function gradeOf(cost: number | null | undefined): (typeof GRADES)[number] | undefined {
  if (cost === null || cost === undefined) return undefined;
  // As it is written, so that "5.0" is never both good and fair.
  return GRADES.find(({ below }) => Number(cost.toFixed(1)) < below);
}

interface Props {
  cost: number | null | undefined;
  /** A score covers only the audio that got through, so missing audio overrules its grade. */
  silent?: boolean;
}

export function Grade({ cost, silent }: Props): ReactNode {
  if (silent) return <Badge tone="bad">Silent</Badge>;
  const grade = gradeOf(cost);
  return grade && <Badge tone={grade.tone}>{grade.label}</Badge>;
}

export function Faults({ faults }: { faults: Fault[] }): ReactNode {
  if (faults.length === 0) return <span className="muted">None</span>;
  return faults.map((fault) => (
    <span key={fault} className="tag">
      {FAULT_LABELS[fault]}
    </span>
  ));
}
