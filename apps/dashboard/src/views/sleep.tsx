'use client';

import type { ReactNode } from 'react';
import { useCellOnce, usePlan } from '../api/replays.ts';
import { ApiError } from '../api/request.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { PlanningHeader } from '../planning/planning-header.tsx';
import { SleepForm, usePlanValues } from '../planning/sleep-form.tsx';
import { SleepPlanResults } from '../planning/sleep-plan.tsx';
import { Message } from '../ui/message.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { useParam } from '../url/params.ts';

export function SleepView(): ReactNode {
  const cell = useParam('cell');
  const query = usePlan(usePlanValues());
  const { error } = query;
  return (
    <>
      <PlanningHeader title="Sleep planner" range={useCellOnce(cell).data?.range} />
      <div className="columns planning">
        <SleepForm />
        <div className="stack">
          <p className="notice" data-tone="info">
            A handset that sleeps receives once a cycle. Its jitter buffer must be deep enough for
            the bunched packets, and shallow enough for the delay budget.{' '}
            {cell && (
              <>
                The delays measured in <CellLink cell={cell} brief /> replace the hops&apos;
                variable part. They already hold any sleep of the senders.
              </>
            )}
          </p>
          {error instanceof ApiError && error.status === 400 ? (
            <Message title="These settings cannot be planned" role="alert">
              {error.message}
            </Message>
          ) : (
            <QueryView query={query} needsTraffic={false}>
              {(plan) => <SleepPlanResults plan={plan} />}
            </QueryView>
          )}
        </div>
      </div>
    </>
  );
}
