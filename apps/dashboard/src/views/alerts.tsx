'use client';

import type { Alert } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useAlerts } from '../api/queries.ts';
import { Acknowledgement, AlertCells, Severity } from '../diagnosis/alert-parts.tsx';
import { CauseTag, ExampleCall } from '../diagnosis/cause.tsx';
import { NoAlerts } from '../diagnosis/open-alerts.tsx';
import { formatCount, formatDuration } from '../format/numbers.ts';
import { formatTime, type Zone } from '../format/times.ts';
import { Named } from '../inventory/inventory.tsx';
import { PageHeader } from '../ui/page-header.tsx';
import { Pager } from '../ui/pager.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { Table, type Column } from '../ui/table.tsx';
import { usePaging } from '../url/paging.ts';
import { setParams, useChoice, useParam, useZone } from '../url/params.ts';

const RESOLUTIONS: Record<NonNullable<Alert['resolution']>, string> = {
  recovered: 'recovered',
  merged: 'merged',
  'no-traffic': 'traffic ceased',
};

function course({ openedUs, lastSeenUs, resolvedUs, resolution }: Alert): string {
  const duration = formatDuration(((resolvedUs ?? lastSeenUs) - openedUs) / 1000);
  return resolution ? `${duration}, ${RESOLUTIONS[resolution]}` : `${duration} so far`;
}

const columnsIn = (zone: Zone): Column<Alert>[] => [
  { header: 'State', cell: (alert) => <Severity alert={alert} /> },
  { header: 'Cell', cell: (alert) => <AlertCells alert={alert} /> },
  { header: 'Cause', cell: (alert) => <CauseTag cause={alert.cause} /> },
  {
    header: 'Finding',
    cell: ({ finding, trigger }) => (
      <div className="two-lines">
        <Named text={finding.summary} />
        {trigger === 'baseline' && <span className="muted"> (against its own baseline)</span>}
      </div>
    ),
  },
  { header: 'Opened', cell: (alert) => formatTime(alert.openedUs, zone) },
  { header: 'Lasted', cell: (alert) => course(alert) },
  { header: 'Evidence', cell: (alert) => <ExampleCall finding={alert.finding} /> },
  { header: 'Handling', cell: (alert) => <Acknowledgement alert={alert} /> },
];

export function AlertsView(): ReactNode {
  const state = useChoice('state', ['open', 'resolved']);
  const cell = useParam('cell');
  const paging = usePaging('page', 50);
  const query = useAlerts({ state, cell, limit: paging.limit, offset: paging.offset });
  const groups = [{ columns: columnsIn(useZone()) }];
  const filters = (
    <>
      {cell && (
        <button
          className="control"
          type="button"
          aria-label={`Remove the filter on cell ${cell}`}
          onClick={() => setParams({ cell: null, page: null })}
        >
          Cell {cell} ×
        </button>
      )}
      <select
        className="control"
        aria-label="State"
        value={state ?? ''}
        onChange={({ target }) => setParams({ state: target.value, page: null })}
      >
        <option value="">Open and resolved</option>
        <option value="open">Open</option>
        <option value="resolved">Resolved</option>
      </select>
    </>
  );
  return (
    <>
      <PageHeader title="Alerts" />
      <Panel
        title={query.data ? formatCount(query.data.total, 'alert') : 'Alerts'}
        note="The open ones first"
        actions={filters}
      >
        <QueryView query={query}>
          {({ alerts, total, evaluatedUs }) => (
            <div>
              {total === 0 ? (
                <NoAlerts
                  title={state ? `No ${state} alerts` : 'No alerts'}
                  evaluatedUs={evaluatedUs}
                />
              ) : (
                <Table label="Alerts" groups={groups} rows={alerts} rowKey={({ id }) => id} />
              )}
              <Pager paging={paging} total={total} />
            </div>
          )}
        </QueryView>
      </Panel>
    </>
  );
}
