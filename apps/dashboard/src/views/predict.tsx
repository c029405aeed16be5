'use client';

import type { CellResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCellOnce } from '../api/replays.ts';
import { sentence } from '../format/labels.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { DEFAULT_CONDITIONS, startFromCell, type Conditions } from '../planning/conditions.ts';
import { PlanningHeader } from '../planning/planning-header.tsx';
import { PredictionForm, useConditions, useTarget } from '../planning/prediction-form.tsx';
import { outcomesOf, PredictionResults } from '../planning/prediction.tsx';
import { Message } from '../ui/message.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { useParam } from '../url/params.ts';

function orRefusal<Result>(work: () => Result): Result | RangeError {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) return error;
    throw error;
  }
}

function Results({ start }: { start: Conditions }): ReactNode {
  const conditions = useConditions(start);
  const target = useTarget();
  const outcomes = orRefusal(() => outcomesOf(conditions(), target));
  return outcomes instanceof RangeError ? (
    <Message title="These conditions cannot be scored" role="alert">
      {sentence(outcomes.message)}
    </Message>
  ) : (
    <PredictionResults outcomes={outcomes} target={target} />
  );
}

function FromCell({ cell }: { cell: CellResponse }): ReactNode {
  const start = startFromCell(cell);
  const link = <CellLink cell={cell.cell} brief />;
  return (
    <>
      {start ? (
        <p className="notice" data-tone="info">
          This starts from the mean {start.direction} of {link} and its commonest codec. Assumed:{' '}
          {start.assumed.join('; ')}. The cell&apos;s own score differs, since it averages many
          calls.
        </p>
      ) : (
        <p className="notice">
          No loss was measured in {link} in this range, so this starts from a typical call.
        </p>
      )}
      <Results start={start?.conditions ?? DEFAULT_CONDITIONS} />
    </>
  );
}

export function PredictView(): ReactNode {
  const cell = useParam('cell');
  const query = useCellOnce(cell);
  const start = (query.data && startFromCell(query.data)?.conditions) ?? DEFAULT_CONDITIONS;
  return (
    <>
      <PlanningHeader title="Prediction" range={query.data?.range} />
      <div className="columns planning">
        <PredictionForm start={start} />
        {cell ? (
          <div className="stack">
            <QueryView query={query} needsTraffic={false}>
              {(body) => <FromCell cell={body} />}
            </QueryView>
          </div>
        ) : (
          <Results start={start} />
        )}
      </div>
    </>
  );
}
