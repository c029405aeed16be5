import type { CellDiagnosis, Finding } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCellDiagnosis } from '../api/queries.ts';
import { formatCount, formatNumber } from '../format/numbers.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { Named } from '../inventory/inventory.tsx';
import { Facts } from '../ui/facts.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { CauseTag, CONFIDENCE_LABELS, ExampleCall } from './cause.tsx';

const CELLS_NAMED = 8;

function Group({ cells, cellCount }: NonNullable<Finding['group']>): ReactNode {
  return (
    <span className="inline">
      {cells.slice(0, CELLS_NAMED).map((cell) => (
        <CellLink key={cell} cell={cell} brief />
      ))}
      {cellCount > CELLS_NAMED && `and ${formatNumber(cellCount - CELLS_NAMED)} more`}
    </span>
  );
}

function FindingCard({ finding }: { finding: Finding }): ReactNode {
  const { cause, summary, evidence, fix, neighbour, group, confidenceLevel } = finding;
  const facts = {
    Evidence: evidence.map((sentence) => (
      <div key={sentence}>
        <Named text={sentence} />
      </div>
    )),
    ...(neighbour && { Neighbour: <CellLink cell={neighbour.cell} /> }),
    ...(group && { Cells: <Group {...group} /> }),
    'What to do': <Named text={fix} />,
  };
  return (
    <article className="finding">
      <header className="inline">
        <CauseTag cause={cause} />
        <h3>
          <Named text={summary} />
        </h3>
        <span className="muted">{CONFIDENCE_LABELS[confidenceLevel]} confidence ·</span>
        <ExampleCall finding={finding} />
      </header>
      <Facts facts={facts} />
    </article>
  );
}

function Findings({ diagnosis }: { diagnosis: CellDiagnosis | null }): ReactNode {
  if (!diagnosis) return <p className="panel-text">There is no media to judge in this range.</p>;
  const { findings, calls, confidenceLevel } = diagnosis;
  if (findings.length > 0) {
    return findings.map((finding, index) => <FindingCard key={index} finding={finding} />);
  }
  return (
    <p className="panel-text">
      No fault stands out in {formatCount(calls, 'call')}. The confidence that the cell is sound is{' '}
      {confidenceLevel}.
    </p>
  );
}

export function CellDiagnosisPanel({ cell }: { cell: string }): ReactNode {
  const query = useCellDiagnosis(cell);
  const diagnosis = query.data?.diagnosis;
  return (
    <Panel
      title="Likely cause"
      note={diagnosis?.cause && `Number ${formatNumber(diagnosis.rank)} among the worst cells`}
    >
      <QueryView query={query}>{(body) => <Findings diagnosis={body.diagnosis} />}</QueryView>
    </Panel>
  );
}
