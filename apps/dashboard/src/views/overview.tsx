'use client';

import type { OverviewResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCalls, useOverview } from '../api/queries.ts';
import { formatCount, formatDuration, formatNumber, formatPercent } from '../format/numbers.ts';
import { LinkFigure, MetricFigure } from '../quality/figures.tsx';
import { Grade } from '../quality/grade.tsx';
import { IMPAIRED, NETWORK_MOS } from '../quality/metrics.ts';
import { REASONS } from '../quality/reasons.ts';
import { DIRECTION_LINES, TrendCharts, type TrendLine } from '../quality/trend-charts.tsx';
import { CallsTable } from '../tables/calls-table.tsx';
import { CellsTable, NoCells } from '../tables/cells-table.tsx';
import { Figure, Figures } from '../ui/figure.tsx';
import type { Reading } from '../ui/missing.tsx';
import { RangeHeader } from '../ui/page-header.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { EmptyRange } from './empty-range.tsx';
import { UnclaimedStreams } from './unclaimed-streams.tsx';

const ALL_STREAMS: TrendLine<OverviewResponse['trend'][number]> = {
  name: 'All streams',
  colour: '--series-1',
  line: 'solid',
  qualityOf: (bucket) => bucket.streams,
};

function Totals({ totals }: Pick<OverviewResponse, 'totals'>): ReactNode {
  const { streams, calls, faultyCalls } = totals;
  const ifCalls = (count: number): Reading => (calls > 0 ? formatNumber(count) : REASONS.noSip);
  return (
    <Figures>
      <MetricFigure
        quality={streams}
        metric={NETWORK_MOS}
        badge={<Grade cost={streams?.networkCost} noun="network" />}
        note="All streams, codec included"
      />
      <LinkFigure links={totals} direction="uplink" />
      <LinkFigure links={totals} direction="downlink" />
      <MetricFigure
        quality={streams}
        metric={{ ...IMPAIRED, label: 'Impaired speech' }}
        note={streams && `of ${formatDuration(streams.speechMs)} of speech`}
      />
      <Figure
        label="Calls"
        value={ifCalls(calls)}
        note={`${formatNumber(totals.answeredCalls)} answered · ${formatCount(totals.handovers, 'handover')}`}
      />
      <Figure
        label="Calls with a fault"
        hint="One-way audio, no audio, a mute gap, a drop or a wrong DSCP"
        value={ifCalls(faultyCalls)}
        note={`${formatPercent((100 * faultyCalls) / calls)} of calls`}
      />
    </Figures>
  );
}

function WorstCalls(): ReactNode {
  const query = useCalls({ sort: 'worst', limit: 5 });
  return (
    <Panel
      title="Worst calls"
      note="Those that lacked audio come first"
      actions={
        <PageLink path="/calls/" params={{ sort: 'worst' }}>
          All calls
        </PageLink>
      }
    >
      <QueryView query={query}>{({ calls }) => <CallsTable calls={calls} />}</QueryView>
    </Panel>
  );
}

function Overview({ range, totals, trend, worstCells }: OverviewResponse): ReactNode {
  if (!range || (totals.calls === 0 && !totals.streams)) {
    return <EmptyRange title="No voice traffic in this range" />;
  }
  const lines = totals.uplink || totals.downlink ? DIRECTION_LINES : [ALL_STREAMS];
  const cells = (
    <Panel
      title="Worst cells"
      note={worstCells.length > 0 && 'By the R points that the network took in the worse direction'}
      actions={
        totals.cells > 1 && (
          <PageLink path="/cells/">All {formatNumber(totals.cells)} cells</PageLink>
        )
      }
    >
      {worstCells.length > 0 ? <CellsTable cells={worstCells} /> : <NoCells />}
    </Panel>
  );
  return (
    <>
      <Totals totals={totals} />
      {totals.streams && <TrendCharts range={range} trend={trend} lines={lines} />}
      {worstCells.length > 0 && cells}
      {totals.calls > 0 && <WorstCalls />}
      {totals.unattributedStreams > 0 && <UnclaimedStreams />}
      {worstCells.length === 0 && cells}
    </>
  );
}

export function OverviewView(): ReactNode {
  const query = useOverview();
  return (
    <>
      <RangeHeader title="Network overview" range={query.data?.range} />
      <QueryView query={query}>{(overview) => <Overview {...overview} />}</QueryView>
    </>
  );
}
