'use client';

import type { CellResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCell } from '../api/queries.ts';
import { DIRECTION_LABELS, DIRECTIONS } from '../format/labels.ts';
import { formatDuration, formatNumber } from '../format/numbers.ts';
import { CostBreakdown } from '../quality/cost-breakdown.tsx';
import { LinkFigure } from '../quality/figures.tsx';
import { Grade } from '../quality/grade.tsx';
import { NETWORK_COST } from '../quality/metrics.ts';
import { REASONS, linkReading, whyNoLink } from '../quality/reasons.ts';
import { hasSilentLink, isOftenSilent } from '../quality/silence.ts';
import { DIRECTION_LINES, DIRECTION_STYLES, TrendCharts } from '../quality/trend-charts.tsx';
import { CallsInCellTable } from '../tables/calls-table.tsx';
import { DirectionsTable } from '../tables/directions-table.tsx';
import { MobilityTable } from '../tables/mobility-table.tsx';
import { Figure, Figures } from '../ui/figure.tsx';
import { Message } from '../ui/message.tsx';
import { RangeHeader } from '../ui/page-header.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { EmptyRange } from './empty-range.tsx';
import { WithId } from './with-id.tsx';

function Totals({ cell }: { cell: CellResponse }): ReactNode {
  const { uplink, downlink } = cell;
  const worse = (downlink?.networkCost ?? -1) > (uplink?.networkCost ?? -1) ? 'downlink' : 'uplink';
  const silentMs = (uplink?.silentMs ?? 0) + (downlink?.silentMs ?? 0);
  return (
    <Figures>
      <Figure
        label={NETWORK_COST.label}
        hint={NETWORK_COST.hint}
        value={linkReading(cell, worse, NETWORK_COST)}
        badge={<Grade cost={cell.networkCost} silent={hasSilentLink(cell)} />}
        note={uplink && downlink ? `On the ${worse}, the worse way` : `On the ${worse} alone`}
      />
      <LinkFigure links={cell} direction="uplink" silent={isOftenSilent(uplink)} />
      <LinkFigure links={cell} direction="downlink" silent={isOftenSilent(downlink)} />
      <Figure
        label="Silent links"
        hint={REASONS.silent.detail}
        value={silentMs > 0 ? formatDuration(silentMs) : 'None'}

        note="Time with audio one way only"
      />
      <Figure label="Calls" value={formatNumber(cell.calls)} note="With media in this cell" />
    </Figures>
  );
}

function Cell({ cell }: { cell: CellResponse }): ReactNode {
  if (!cell.range || (!cell.uplink && !cell.downlink)) {
    return <EmptyRange title="No media in this cell in this range" />;
  }
  const subjects = DIRECTIONS.map((direction) => ({
    name: DIRECTION_LABELS[direction],
    colour: DIRECTION_STYLES[direction].colour,
    quality: cell[direction],
    absent: whyNoLink(cell, direction),
  }));
  return (
    <>
      <Totals cell={cell} />
      <TrendCharts range={cell.range} trend={cell.trend} lines={DIRECTION_LINES} />
      <div className="columns wide-middle">
        <Panel title="Uplink and downlink">
          <DirectionsTable links={cell} />
        </Panel>
        <Panel title="Mobility" note="Scores join the measured directions">
          <MobilityTable mobility={cell.mobility} />
        </Panel>
        <CostBreakdown subjects={subjects} />
      </div>
      <Panel
        title="Worst calls"
        note="Figures cover this cell's links alone; calls that lacked audio come first"
        actions={
          <PageLink path="/calls/" params={{ cell: cell.cell }}>
            All calls in this cell
          </PageLink>
        }
      >
        {cell.worstCalls.length > 0 ? (
          <CallsInCellTable calls={cell.worstCalls} />
        ) : (
          <Message title="No calls">No call claims the media that this cell carried.</Message>
        )}
      </Panel>
    </>
  );
}

function CellPage({ id }: { id: string }): ReactNode {
  const query = useCell(id);
  return (
    <>
      <RangeHeader title={`Cell ${id}`} range={query.data?.range} />
      <QueryView query={query}>{(cell) => <Cell cell={cell} />}</QueryView>
    </>
  );
}

export function CellView(): ReactNode {
  return (
    <WithId noun="cell" listPath="/cells/">
      {(id) => <CellPage id={id} />}
    </WithId>
  );
}
