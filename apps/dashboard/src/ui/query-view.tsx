import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ApiError } from '../api/request.ts';
import { useStatus, type Status } from '../api/status.ts';
import { formatTime } from '../format/times.ts';
import { useZone } from '../url/params.ts';
import { Message } from './message.tsx';

interface Props<Body> {
  query: UseQueryResult<Body>;
  /** False for an answer that means something before any traffic is stored. */
  needsTraffic?: boolean;
  children: (body: Body) => ReactNode;
}

const NOTHING_STORED: Record<Status['ingest'], [title: string, detail: string]> = {
  loading: ['Reading the traffic', 'Figures will appear here as soon as the first are scored.'],
  live: ['No voice traffic yet', 'Figures will appear here as soon as a call is seen.'],
  idle: [
    'No voice traffic',
    'No SIP calls or RTP streams are stored. Drop a capture on this page to score it.',
  ],
  failed: ['Nothing was read', 'Ingest stopped before any voice traffic. The warning says why.'],
};

function Failure({ error }: { error: Error }): ReactNode {
  const status = error instanceof ApiError ? error.status : null;
  if (status === 404 || status === 400) {
    return (
      <Message title={status === 404 ? 'Not found' : 'This address is not valid'} role="alert">
        {error.message}
      </Message>
    );
  }
  return (
    <Message title="The figures could not be loaded" role="alert">
      {error.message} This page keeps trying.
    </Message>
  );
}

/** Draws an answer, or the state that it is in: loading, nothing stored, failed or stale. */
export function QueryView<Body>({ query, needsTraffic = true, children }: Props<Body>): ReactNode {
  const { data: status, isError: disconnected } = useStatus();
  const zone = useZone();
  if (needsTraffic && status?.data === null && !disconnected) {
    const [title, detail] = NOTHING_STORED[status.ingest];
    return <Message title={title}>{detail}</Message>;
  }
  if (query.data === undefined) {
    return query.error ? (
      <Failure error={query.error} />
    ) : (
      <Message title="Loading…" role="status" />
    );
  }
  return (
    <>
      {query.error && (
        <p className="notice" data-tone="bad" role="alert">
          <strong>Out of date.</strong> These figures were loaded at{' '}
          {formatTime(query.dataUpdatedAt * 1000, zone)}. {query.error.message}
        </p>
      )}
      <div className="stack" data-stale={query.isError} aria-busy={query.isPlaceholderData}>
        {children(query.data)}
      </div>
    </>
  );
}
