import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect, type ReactNode } from 'react';
import { isQuiet, refreshMs, statusQuery, type Status } from '../api/status.ts';
import { formatDuration } from '../format/numbers.ts';
import { formatTimeOfDay } from '../format/times.ts';
import { Badge, type Tone } from '../ui/badge.tsx';
import { useZone } from '../url/params.ts';

function describe(status: Status): [string, Tone?] {
  const { ingest, quietMs } = status;
  if (ingest === 'loading') return ['Loading traffic'];
  if (ingest === 'failed') return ['Ingest stopped', 'bad'];
  if (ingest === 'idle') return ['Recorded'];
  if (!isQuiet(status)) return ['Live', 'good'];
  return [`No new traffic for ${formatDuration(quietMs)}`, 'poor'];
}

/** Says where the data comes from and whether it still flows. It is what polls the status. */
export function FeedState(): ReactNode {
  const client = useQueryClient();
  const zone = useZone();
  const { data: status, isError } = useQuery({
    ...statusQuery,
    refetchInterval: (query) => refreshMs(query.state.data),
  });

  // Half-loaded figures must not stay on screen once the status says that loading is over.
  const ingest = status?.ingest;
  useEffect(() => {
    void client.invalidateQueries({ queryKey: ['data'] }, { cancelRefetch: false });
  }, [client, ingest]);

  const [label, tone] = status ? describe(status) : ['Connecting'];
  const sources = status?.sources.join(', ');
  return (
    <div className="feed-state">
      {status?.synthetic ? (
        <strong className="synthetic" title="From the simulator, not a real network">
          Synthetic traffic
        </strong>
      ) : (
        <span className="muted clipped" title={sources}>
          {sources}
        </span>
      )}
      <span role="status">
        {isError ? <Badge tone="bad">Disconnected</Badge> : <Badge tone={tone}>{label}</Badge>}
      </span>
      {status?.data && ingest === 'live' && (
        <span className="muted clock">Data to {formatTimeOfDay(status.data.toUs, zone)}</span>
      )}
    </div>
  );
}
