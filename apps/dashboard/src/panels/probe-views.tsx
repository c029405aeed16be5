import type { CallResponse, ProbeView, StreamSummary } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { formatEndpoint, TALKER_LABELS } from '../format/labels.ts';
import { formatMs, formatNumber, formatPercent } from '../format/numbers.ts';
import { REASONS } from '../quality/reasons.ts';
import { Badge } from '../ui/badge.tsx';
import { reading, Value } from '../ui/missing.tsx';
import { Panel } from '../ui/panel.tsx';
import { Table, type Column } from '../ui/table.tsx';

/** Probes that saw less of the same stretch than this cannot be compared. */
const LEAST_OVERLAP = 0.9;
const NOTABLE_LOSS_PERCENT = 0.5;
const DIFFERENT_PARTS = {
  label: 'Not comparable',
  detail: 'The two probes saw different parts of the stream.',
};

/** Loss only grows along a path, so the probe with less of it is the one upstream. */
type Row = ProbeView & { stream: StreamSummary; upstream?: ProbeView };

function segment({ upstream, expected, lossPercent, probeId }: Row): ReactNode {
  if (lossPercent === null) return <Value of={REASONS.noPackets} />;
  if (!upstream) return `${formatPercent(lossPercent)} before ${probeId}`;
  const overlap = Math.min(expected, upstream.expected) / Math.max(expected, upstream.expected);
  if (upstream.lossPercent === null || overlap < LEAST_OVERLAP)
    return <Value of={DIFFERENT_PARTS} />;
  const added = lossPercent - upstream.lossPercent;
  const text = `${formatPercent(added)} between ${upstream.probeId} and ${probeId}`;
  return added >= NOTABLE_LOSS_PERCENT ? <Badge tone="bad">{text}</Badge> : text;
}

const COLUMNS: Column<Row>[] = [
  {
    header: 'Stream',
    cell: ({ stream: { talker, src, srcPort } }) => (
      <>
        {talker && TALKER_LABELS[talker]}{' '}
        <span className="muted">from {formatEndpoint(src, srcPort)}</span>
      </>
    ),
  },
  { header: 'Probe', cell: (row) => row.probeId },
  { header: 'Expected', numeric: true, cell: (row) => formatNumber(row.expected) },
  {
    header: 'Loss',
    numeric: true,
    cell: (row) => <Value of={reading(row.lossPercent, formatPercent, REASONS.noPackets)} />,
  },
  {
    header: 'Missed by probe',
    hint: 'Packets that the receiver got. They are not loss',
    numeric: true,
    cell: (row) => formatNumber(row.captureLost),
  },
  {
    header: 'Jitter',
    numeric: true,
    cell: (row) => <Value of={reading(row.jitterMs, formatMs, REASONS.noJitter)} />,
  },
  { header: 'Where it was lost', cell: segment },
];

/** Shown when two probes or more saw one stream. */
export function ProbeViews({
  streams,
  probeViews,
}: Pick<CallResponse, 'streams' | 'probeViews'>): ReactNode {
  const rows = streams.flatMap((stream) => {
    const views = probeViews.filter((view) => view.streamId === stream.streamId);
    return views.length < 2
      ? []
      : views.map((view, at) => ({ ...view, stream, upstream: views[at - 1] }));
  });
  if (rows.length === 0) return null;
  return (
    <Panel
      title="Loss at each probe"
      note="What one probe saw and the next did not was lost between them"
    >
      <Table
        label="Loss at each probe"
        groups={[{ columns: COLUMNS }]}
        rows={rows}
        rowKey={(row) => `${row.streamId} ${row.probeId}`}
      />
    </Panel>
  );
}
