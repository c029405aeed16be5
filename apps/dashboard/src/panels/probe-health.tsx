import type { CaptureLossResponse, ProbeHealth } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCaptureLoss, useProbes } from '../api/queries.ts';
import { formatBytes, formatDuration, formatNumber, formatPercent } from '../format/numbers.ts';
import { formatTime } from '../format/times.ts';
import { REASONS } from '../quality/reasons.ts';
import { Badge, type Tone } from '../ui/badge.tsx';
import { Figure } from '../ui/figure.tsx';
import { Message } from '../ui/message.tsx';
import { reading, Value } from '../ui/missing.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { Table, type Column } from '../ui/table.tsx';
import { useZone } from '../url/params.ts';

type Row = ProbeHealth & { loss?: CaptureLossResponse['probes'][number] };

const STATES: Record<ProbeHealth['state'], [label: string, tone?: Tone]> = {
  live: ['Live', 'good'],
  silent: ['Silent', 'bad'],
  finished: ['Finished'],
  stopped: ['Stopped', 'fair'],
};

const NO_PROBES = { label: 'None seen', detail: 'No probe has sent a heartbeat.' };
const NOT_REPORTED = { label: 'Not reported', detail: 'Its source does not count what it drops.' };
const NO_SPOOL = { label: 'No spool', detail: 'It does not send through Kafka.' };
const NO_MEDIA = { label: 'No recent media', detail: 'It saw no RTP in the two newest hours.' };

/** A probe that misses this share of the packets is worth a look. */
const NOTABLE_CAPTURE_LOSS_PERCENT = 0.5;

const flagged = (text: string, isNotable: boolean): ReactNode =>
  isNotable ? <Badge tone="poor">{text}</Badge> : text;

const COLUMNS: Column<Row>[] = [
  { header: 'Probe', cell: (row) => <span title={`Version ${row.version}`}>{row.probeId}</span> },
  {
    header: 'State',
    cell: ({ state }) => <Badge tone={STATES[state][1]}>{STATES[state][0]}</Badge>,
  },
  {
    header: 'Heartbeat',
    cell: (row) =>
      row.heartbeatAgeMs < 1000 ? 'Just now' : `${formatDuration(row.heartbeatAgeMs)} ago`,
  },
  {
    header: 'Reads',
    cell: ({ sources }) => (
      <span className="clipped" title={sources.join(', ')}>
        {sources.join(', ')}
      </span>
    ),
  },
  { header: 'Packets', numeric: true, cell: (row) => formatNumber(row.packets) },
  {
    header: 'Capture loss',
    hint: "Packets missing from the capture although the receiver's RTCP shows that they arrived. They do not count against a cell",
    numeric: true,
    cell: ({ loss }) =>
      typeof loss?.percent === 'number' ? (
        flagged(formatPercent(loss.percent), loss.percent >= NOTABLE_CAPTURE_LOSS_PERCENT)
      ) : (
        <Value of={NO_MEDIA} />
      ),
  },
  {
    header: 'Capture drops',
    hint: 'Packets that the capture says it dropped',
    numeric: true,
    cell: ({ captureDrops: drops }) =>
      drops === null ? <Value of={NOT_REPORTED} /> : flagged(formatNumber(drops), drops > 0),
  },
  {
    header: 'Spool',
    hint: 'What waits on its disk for Kafka',
    numeric: true,
    cell: ({ spoolBytes, spoolDrops }) => (
      <>
        <Value of={reading(spoolBytes, formatBytes, NO_SPOOL)} />{' '}
        {spoolDrops ? <Badge tone="bad">{formatNumber(spoolDrops)} dropped</Badge> : null}
      </>
    ),
  },
];

export function ProbeHealthPanel({ limit = Infinity }: { limit?: number }): ReactNode {
  const query = useProbes();
  const losses = useCaptureLoss().data;
  const zone = useZone();
  const toRow = (probe: ProbeHealth): Row => ({
    ...probe,
    loss: losses?.probes.find(({ probeId }) => probeId === probe.probeId),
  });
  const total = query.data?.probes.length ?? 0;
  const notes = [
    total > limit && `${limit} of ${formatNumber(total)}, the silent ones first`,
    total > 0 && losses?.fromUs && `Capture loss is since ${formatTime(losses.fromUs, zone)}`,
  ];
  return (
    <Panel title="Probe health" note={notes.filter(Boolean).join('. ')}>
      <QueryView query={query} needsTraffic={false}>
        {({ probes }) =>
          total === 0 ? (
            <Message title="No probes">{NO_PROBES.detail}</Message>
          ) : (
            <Table
              label="Probes"
              groups={[{ columns: COLUMNS }]}
              rows={probes.slice(0, limit).map(toRow)}
              rowKey={(row) => row.probeId}
            />
          )
        }
      </QueryView>
    </Panel>
  );
}

export function ProbesFigure(): ReactNode {
  const { data, isError } = useProbes();
  const percents = useCaptureLoss().data?.probes.flatMap(({ percent }) => percent ?? []) ?? [];
  const label = 'Probes live';
  if (!data) return <Figure label={label} value={isError ? REASONS.noAnswer : REASONS.loading} />;
  if (data.probes.length === 0) return <Figure label={label} value={NO_PROBES} />;
  const inState = (state: ProbeHealth['state']): number =>
    data.probes.filter((probe) => probe.state === state).length;
  const expected = data.probes.length - inState('finished');
  if (expected === 0) {
    return (
      <Figure
        label={label}
        value={{ label: 'Finished', detail: 'The input was read to its end.' }}
      />
    );
  }
  return (
    <Figure
      label={label}
      value={`${inState('live')} of ${expected}`}
      change={
        inState('silent') > 0 ? <Badge tone="bad">{inState('silent')} silent</Badge> : 'None silent'
      }
      note={
        percents.length > 0 &&
        `Capture loss ${percents.length > 1 ? '≤ ' : ''}${formatPercent(Math.max(...percents))}`
      }
    />
  );
}
