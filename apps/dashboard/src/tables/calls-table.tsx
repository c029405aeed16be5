import type { CallSide, CallSummary, CellResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { DIRECTIONS, MOBILITY_LABELS, OUTCOME_LABELS, shortIdentity } from '../format/labels.ts';
import { formatDuration } from '../format/numbers.ts';
import { formatTime } from '../format/times.ts';
import {
  costColumn,
  directionGroup,
  metricColumns,
  qualityCostColumn,
} from '../quality/columns.tsx';
import { Faults } from '../quality/grade.tsx';
import { LOSS, NETWORK_COST, NETWORK_MOS, STREAM_LOSS } from '../quality/metrics.ts';
import { REASONS, qualityReading } from '../quality/reasons.ts';
import { hasSilentLink, lacksAudio } from '../quality/silence.ts';
import { Value, type Reason } from '../ui/missing.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { Table, type Column, type ColumnGroup } from '../ui/table.tsx';
import { useZone } from '../url/params.ts';

type CallInCell = CellResponse['worstCalls'][number];

/** From the answer. A call whose end was not seen has lasted at least until its last packet. */
export function callDuration({ answerUs, endUs, lastSeenUs }: CallSummary): string | null {
  if (answerUs === null) return null;
  const duration = formatDuration(Math.max(0, (endUs ?? lastSeenUs) - answerUs) / 1000);
  return endUs === null ? `≥ ${duration}` : duration;
}

/** A live call's first window is scored some seconds after its answer. */
export function whyNoMedia({ outcome, endUs }: CallSummary): Reason {
  const open = endUs === null && (outcome === 'answered' || outcome === 'in-progress');
  return open ? REASONS.noMediaYet : REASONS.noMedia;
}

function CallLink({ call }: { call: CallSummary }): ReactNode {
  return (
    <PageLink path="/call/" params={{ id: call.callKey }} title={call.callId}>
      {formatTime(call.startUs, useZone())}
    </PageLink>
  );
}

function Party({ side: { identity } }: { side: CallSide }): ReactNode {
  if (identity === null) return <Value of={REASONS.noIdentity} />;
  return (
    <span className="clipped" title={identity}>
      {shortIdentity(identity)}
    </span>
  );
}

const CALL_COLUMNS: Column<CallSummary>[] = [
  {
    header: 'Call started',
    sort: { key: 'newest', order: 'descending' },
    cell: (call) => <CallLink call={call} />,
  },
  { header: 'Caller', cell: (call) => <Party side={call.caller} /> },
  { header: 'Callee', cell: (call) => <Party side={call.callee} /> },
  {
    header: 'Duration',
    hint: 'From the answer. ≥ marks a call whose end has not been seen',
    numeric: true,
    cell: (call) =>
      callDuration(call) ?? <span className="muted">{OUTCOME_LABELS[call.outcome]}</span>,
  },
  { header: 'Mobility', cell: (call) => MOBILITY_LABELS[call.mobility] },
];

const FAULTS: ColumnGroup<CallSummary> = {
  columns: [{ header: 'Faults', cell: (call) => <Faults faults={call.faults} /> }],
};

const GROUPS: ColumnGroup<CallSummary>[] = [
  { columns: CALL_COLUMNS },
  {
    missing: (call) => (call.quality ? null : whyNoMedia(call)),
    columns: [
      { header: 'Codec', cell: (call) => call.codecs.join(', ') || <Value of={REASONS.noCodec} /> },
      qualityCostColumn<CallSummary>((call) => call.quality, lacksAudio),
      ...metricColumns<CallSummary>([NETWORK_MOS, STREAM_LOSS], (call) => call.quality),
    ],
  },
  FAULTS,
];

function worseCost({ inCell }: CallInCell): number | null {
  const costs = DIRECTIONS.flatMap((direction) => inCell[direction]?.networkCost ?? []);
  return costs.length > 0 ? Math.max(...costs) : null;
}

const IN_CELL_GROUPS: ColumnGroup<CallInCell>[] = [
  {
    columns: [
      ...CALL_COLUMNS,
      costColumn(
        worseCost,
        ({ inCell }) => qualityReading(inCell.uplink ?? inCell.downlink, NETWORK_COST),
        ({ inCell }) => hasSilentLink(inCell),
      ),
    ],
  },
  ...DIRECTIONS.map((direction) =>
    directionGroup<CallInCell>(direction, [LOSS], (call) => call.inCell),
  ),
  FAULTS,
];

export function CallsTable({ calls, sort }: { calls: CallSummary[]; sort?: string }): ReactNode {
  return (
    <Table label="Calls" groups={GROUPS} rows={calls} rowKey={(call) => call.callKey} sort={sort} />
  );
}

export function CallsInCellTable({ calls }: { calls: CallInCell[] }): ReactNode {
  return (
    <Table label="Calls" groups={IN_CELL_GROUPS} rows={calls} rowKey={(call) => call.callKey} />
  );
}
