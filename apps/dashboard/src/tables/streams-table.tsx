import type { StreamSummary } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { SIDE_LABELS, codecName, formatEndpoint } from '../format/labels.ts';
import { formatNumber } from '../format/numbers.ts';
import { metricColumns, qualityCostColumn } from '../quality/columns.tsx';
import { Faults } from '../quality/grade.tsx';
import { DISCARDS, JITTER, LOSS, NETWORK_MOS } from '../quality/metrics.ts';
import { REASONS } from '../quality/reasons.ts';
import { Value, type Reading } from '../ui/missing.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { Table, type Column } from '../ui/table.tsx';

export function codecReading({ codec, modeKbps, codecSource }: StreamSummary): Reading {
  if (codec === null) return REASONS.noCodec;
  return `${codecName(codec, modeKbps)}${codecSource === 'inferred' ? ' (inferred)' : ''}`;
}

export function delayText({ delayMs, delayBasis }: StreamSummary): string {
  const basis = delayBasis === 'measured' ? '' : ` (${delayBasis.replace('-', ' ')})`;
  return `${formatNumber(delayMs)} ms${basis}`;
}

export function formatSsrc(ssrc: number): string {
  return `0x${ssrc.toString(16).padStart(8, '0')}`;
}

const COUNTERS_PREFIX = 'counters:';

/** The sender's own name for a stream that was reported as counters. It has no addresses. */
export function countersName({ streamId }: StreamSummary): string | null {
  return streamId.startsWith(COUNTERS_PREFIX) ? streamId.slice(COUNTERS_PREFIX.length) : null;
}

function Path({ stream }: { stream: StreamSummary }): ReactNode {
  const name = countersName(stream);
  if (name !== null) {
    return (
      <span className="inline unbroken" title="Scored from counters only, with assumptions">
        <span className="clipped">{name}</span> <span className="muted">Counters only</span>
      </span>
    );
  }
  return (
    <span
      className="two-lines"
      title={`SSRC ${formatSsrc(stream.ssrc)}, at probe ${stream.probeId}`}
    >
      <span>{formatEndpoint(stream.src, stream.srcPort)}</span>{' '}
      <span>→ {formatEndpoint(stream.dst, stream.dstPort)}</span>
    </span>
  );
}

const CODEC: Column<StreamSummary> = {
  header: 'Codec',
  cell: (row) => <Value of={codecReading(row)} />,
};

const OF_CALL: Column<StreamSummary>[] = [
  { header: 'Stream', cell: (row) => <Path stream={row} /> },
  {
    header: 'Talker',
    cell: ({ talker }) => <Value of={talker ? SIDE_LABELS[talker] : REASONS.noTalker} />,
  },
  CODEC,
];

const UNCLAIMED: Column<StreamSummary>[] = [
  {
    header: 'Stream',
    cell: (row) => (
      <PageLink path="/stream/" params={{ id: row.streamId }}>
        <Path stream={row} />
      </PageLink>
    ),
  },
  CODEC,
];

const FIGURES: Column<StreamSummary>[] = [
  qualityCostColumn((row) => row),
  ...metricColumns<StreamSummary>([NETWORK_MOS], (row) => row),
  { header: 'Packets', numeric: true, cell: (row) => formatNumber(row.packets) },
  ...metricColumns<StreamSummary>([LOSS, DISCARDS, JITTER], (row) => row),
  { header: 'Delay', hint: 'Mouth to ear', numeric: true, cell: delayText },
];

const FAULTS: Column<StreamSummary> = {
  header: 'Faults',
  cell: (row) => <Faults faults={row.faults} />,
};

export function StreamsTable(props: { streams: StreamSummary[]; inCall: boolean }): ReactNode {
  return (
    <Table
      label="Streams"
      groups={[
        { columns: props.inCall ? OF_CALL : UNCLAIMED },
        { columns: FIGURES },
        { columns: [FAULTS] },
      ]}
      rows={props.streams}
      rowKey={(row) => `${row.probeId} ${row.streamId}`}
    />
  );
}
