import type { Alert, AlertsResponse } from '@cellmos/api/contract';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useAlerts } from '../api/queries.ts';
import { formatDuration, formatNumber } from '../format/numbers.ts';
import { formatTime } from '../format/times.ts';
import { Named } from '../inventory/inventory.tsx';
import { Message } from '../ui/message.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { useZone } from '../url/params.ts';
import { Acknowledgement, AlertCells, Severity } from './alert-parts.tsx';

/** The open alerts, then the latest resolved. The overview's panel and figure share them. */
export function useRecentAlerts(): UseQueryResult<AlertsResponse> {
  return useAlerts({ limit: 200 });
}

export function NoAlerts({
  title,
  evaluatedUs,
}: {
  title: string;
  evaluatedUs: number | null;
}): ReactNode {
  const zone = useZone();
  return (
    <Message title={title}>
      {evaluatedUs === null
        ? 'No traffic has been judged yet. That takes some minutes of calls.'
        : `Traffic has been judged up to ${formatTime(evaluatedUs, zone)}.`}
    </Message>
  );
}

function AlertList({ alerts }: { alerts: Alert[] }): ReactNode {
  const zone = useZone();
  return (
    <ul className="alert-list">
      {alerts.map((alert) => (
        <li key={alert.id}>
          <Severity alert={alert} />
          <div>
            <AlertCells alert={alert} />{' '}
            <span className="muted" title={`Opened ${formatTime(alert.openedUs, zone)}`}>
              {alert.lastSeenUs > alert.openedUs
                ? `for ${formatDuration((alert.lastSeenUs - alert.openedUs) / 1000)}`
                : 'new'}
            </span>
            <div>
              <Named text={alert.finding.summary} />
            </div>
          </div>
          <Acknowledgement alert={alert} />
        </li>
      ))}
    </ul>
  );
}

export function OpenAlerts({ limit }: { limit: number }): ReactNode {
  const query = useRecentAlerts();
  const open = query.data?.open ?? 0;
  return (
    <Panel
      title="Open alerts"
      note={open > limit && `${formatNumber(limit)} of ${formatNumber(open)}`}
      actions={<PageLink path="/alerts/">All alerts</PageLink>}
    >
      <QueryView query={query}>
        {({ alerts, evaluatedUs }) =>
          open === 0 ? (
            <NoAlerts title="No open alerts" evaluatedUs={evaluatedUs} />
          ) : (
            <AlertList alerts={alerts.slice(0, Math.min(limit, open))} />
          )
        }
      </QueryView>
    </Panel>
  );
}

export function CellAlerts({ cell }: { cell: string }): ReactNode {
  const query = useAlerts({ cell, state: 'open', limit: 10 });
  if (!query.data?.alerts.length) return null;
  return (
    <Panel
      title="Open alerts"
      actions={
        <PageLink path="/alerts/" params={{ cell }}>
          History
        </PageLink>
      }
    >
      <QueryView query={query}>{({ alerts }) => <AlertList alerts={alerts} />}</QueryView>
    </Panel>
  );
}
