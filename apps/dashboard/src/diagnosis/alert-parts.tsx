import type { Alert } from '@cellmos/api/contract';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '../api/request.ts';
import { formatNumber } from '../format/numbers.ts';
import { formatTime } from '../format/times.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { useIsViewer } from '../session/session.tsx';
import { Badge } from '../ui/badge.tsx';
import { useZone } from '../url/params.ts';

export function Severity({ alert }: { alert: Alert }): ReactNode {
  if (alert.state === 'resolved') return <Badge>Resolved</Badge>;
  const isCritical = alert.severity === 'critical';
  return <Badge tone={isCritical ? 'bad' : 'poor'}>{isCritical ? 'Critical' : 'Warning'}</Badge>;
}

export function AlertCells({ alert: { cell, cells } }: { alert: Alert }): ReactNode {
  const other = cells.find((one) => one !== cell);
  return (
    <span>
      <CellLink cell={cell} brief />
      {other && cells.length === 2 && (
        <>
          and <CellLink cell={other} brief />
        </>
      )}
      {cells.length > 2 && `and ${formatNumber(cells.length - 1)} more`}
    </span>
  );
}

export function Acknowledgement({ alert }: { alert: Alert }): ReactNode {
  const client = useQueryClient();
  const zone = useZone();
  const isViewer = useIsViewer();
  const { mutate, isPending, error } = useMutation({
    mutationFn: () =>
      request(`alerts/${encodeURIComponent(alert.id)}/acknowledge`, {}, { method: 'POST' }),
    onSuccess: () => client.invalidateQueries({ queryKey: ['data', 'alerts'] }),
  });
  if (alert.acknowledged) {
    const { atUs, by } = alert.acknowledged;
    return (
      <span className="muted" title={formatTime(atUs, zone)}>
        Acknowledged{by && ` by ${by}`}
      </span>
    );
  }
  if (alert.state !== 'open') return null;
  if (isViewer) {
    return (
      <span className="missing" title="Acknowledging takes the admin role.">
        Not acknowledged
      </span>
    );
  }
  return (
    <span className="inline">
      {error && <span role="alert">Not acknowledged. {error.message}</span>}
      <button
        className="control small"
        type="button"
        aria-label={`Acknowledge: ${alert.title}`}
        disabled={isPending}
        onClick={() => mutate()}
      >
        Acknowledge
      </button>
    </span>
  );
}
