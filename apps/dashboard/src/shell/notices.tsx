import type { ReactNode } from 'react';
import { isQuiet, useStatus } from '../api/status.ts';
import { formatDuration } from '../format/numbers.ts';
import { formatTime } from '../format/times.ts';
import { useZone } from '../url/params.ts';

/** More than this many would push the figures off the screen, so they fold away. */
const MOST_SHOWN = 2;
const NOTABLE_BACKLOG_MS = 60_000;

/** The server's warnings about its input, such as a capture that was cut off. */
export function Notices(): ReactNode {
  const warnings = useStatus().data?.warnings ?? [];
  if (warnings.length === 0) return null;
  const lines = warnings.map((warning, index) => (
    <p key={index}>
      <strong>Warning:</strong> {warning}
    </p>
  ));
  if (warnings.length <= MOST_SHOWN) return <div className="notice">{lines}</div>;
  return (
    <details className="notice">
      <summary>{warnings.length} warnings about the input</summary>
      {lines}
    </details>
  );
}

/** The server answers, but its figures have stopped moving when they should not have. */
export function StalledNotice(): ReactNode {
  const { data: status, isError } = useStatus();
  const zone = useZone();
  if (isError || !status?.data) return null;
  const hasStopped = isQuiet(status) || status.ingest === 'failed';
  const isBehind = status.ingest !== 'loading' && status.backlogMs >= NOTABLE_BACKLOG_MS;
  if (!hasStopped && !isBehind) return null;
  return (
    <p className="notice" data-tone="bad" role="alert">
      <strong>These figures are not current.</strong>{' '}
      {hasStopped
        ? `The newest data is from ${formatTime(status.data.toUs, zone)}.`
        : `The server is ${formatDuration(status.backlogMs)} behind in adding up what it has stored.`}
    </p>
  );
}
