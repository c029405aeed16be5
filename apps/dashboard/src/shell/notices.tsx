import type { ReactNode } from 'react';
import { useStatus } from '../api/status.ts';

/** More than this many would push the figures off the screen, so they fold away. */
const MOST_SHOWN = 2;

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
