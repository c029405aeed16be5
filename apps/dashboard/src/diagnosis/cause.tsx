import type { Cause, ConfidenceLevel, Finding } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { Value } from '../ui/missing.tsx';
import { PageLink } from '../ui/page-link.tsx';

const CAUSE_LABELS: Record<Cause, string> = {
  'uplink-loss': 'Uplink loss',
  'downlink-loss': 'Downlink loss',
  jitter: 'Jitter',
  delay: 'Delay',
  handover: 'Handover',
  backhaul: 'Backhaul',
  core: 'Core network',
  'one-way-audio': 'One-way audio',
};

export const CONFIDENCE_LABELS: Record<ConfidenceLevel, string> = {
  low: 'Low',
  medium: 'Medium',
  high: 'High',
};

export function CauseTag({ cause }: { cause: Cause }): ReactNode {
  return <span className="tag">{CAUSE_LABELS[cause]}</span>;
}

export function ExampleCall({ finding }: { finding: Finding }): ReactNode {
  if (finding.exampleCallKey === null) {
    return <Value of={{ label: 'No call', detail: 'No call claims the media that shows it.' }} />;
  }
  return (
    <PageLink path="/call/" params={{ id: finding.exampleCallKey }}>
      Example call
    </PageLink>
  );
}
