'use client';

import type { OverviewResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCalls, useOverview } from '../api/queries.ts';
import { OpenAlerts } from '../diagnosis/open-alerts.tsx';
import { WorstCells } from '../diagnosis/worst-cells.tsx';
import { baseStationOf } from '../inventory/inventory.tsx';
import { Headline } from '../panels/headline.tsx';
import { ProbeHealthPanel } from '../panels/probe-health.tsx';
import { DIRECTION_LINES, TrendCharts, type TrendLine } from '../quality/trend-charts.tsx';
import { CallsTable } from '../tables/calls-table.tsx';
import { CellsTable, NoCells } from '../tables/cells-table.tsx';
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

function WorstCalls(): ReactNode {
  const query = useCalls({ sort: 'worst', limit: 5 });
  return (
    <Panel
      title="Worst calls"
      note="By the R points that the network took"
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

function Overview({ range, totals, previous, trend, worstCells }: OverviewResponse): ReactNode {
  if (!range || (totals.calls === 0 && !totals.streams)) {
    return <EmptyRange title="No voice traffic in this range" />;
  }
  const lines = totals.uplink || totals.downlink ? DIRECTION_LINES : [ALL_STREAMS];
  // Base stations, and cells with only signalling, have figures but no diagnosis.
  const unjudged = worstCells.length > 0 ? <CellsTable cells={worstCells} /> : <NoCells />;
  const hasJudgedCells = worstCells.some(
    ({ cell, uplink, downlink }) => !baseStationOf(cell) && (uplink || downlink),
  );
  const cells = <WorstCells limit={7} previous={previous?.range} fallback={unjudged} />;
  return (
    <>
      <Headline totals={totals} previous={previous} />
      {hasJudgedCells && (
        <div className="columns lead">
          {cells}
          <OpenAlerts limit={5} />
        </div>
      )}
      {totals.streams && <TrendCharts range={range} trend={trend} lines={lines} />}
      {totals.calls > 0 && <WorstCalls />}
      {totals.unattributedStreams > 0 && <UnclaimedStreams />}
      {!hasJudgedCells && cells}
    </>
  );
}

export function OverviewView(): ReactNode {
  const query = useOverview();
  return (
    <>
      <RangeHeader title="Network overview" range={query.data?.range}>
        <PageLink path="/wall/">Wall screen</PageLink>
      </RangeHeader>
      <QueryView query={query}>{(overview) => <Overview {...overview} />}</QueryView>
      {query.data && <ProbeHealthPanel limit={5} />}
    </>
  );
}
