'use client';

import type { CellResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCell } from '../api/queries.ts';
import { CellDiagnosisPanel } from '../diagnosis/cell-diagnosis.tsx';
import { CellAlerts } from '../diagnosis/open-alerts.tsx';
import { DIRECTION_LABELS, DIRECTIONS } from '../format/labels.ts';
import { formatDuration, formatNumber } from '../format/numbers.ts';
import { baseStationOf, useInventory } from '../inventory/inventory.tsx';
import { CodecMix } from '../panels/codec-mix.tsx';
import { HeatMap } from '../panels/heat-map.tsx';
import { MosDistribution } from '../panels/mos-distribution.tsx';
import { Pairs } from '../panels/pairs.tsx';
import { ReportButton } from '../panels/report-button.tsx';
import { CostBreakdown } from '../quality/cost-breakdown.tsx';
import { LinkFigure } from '../quality/figures.tsx';
import { Grade } from '../quality/grade.tsx';
import { NETWORK_COST } from '../quality/metrics.ts';
import { REASONS, linkReading, signallingReading, whyNoLink } from '../quality/reasons.ts';
import { hasSilentLink, isOftenSilent } from '../quality/silence.ts';
import { DIRECTION_LINES, DIRECTION_STYLES, TrendCharts } from '../quality/trend-charts.tsx';
import { worseDirection } from '../quality/worse-direction.ts';
import { CellReplay } from '../replay/cell-replay.tsx';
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
  const worse = worseDirection(cell);
  const silentMs = (uplink?.silentMs ?? 0) + (downlink?.silentMs ?? 0);
  return (
    <Figures>
      <Figure
        label={NETWORK_COST.label}
        hint={NETWORK_COST.hint}
        value={linkReading(cell, worse, NETWORK_COST)}
        badge={<Grade cost={cell.networkCost} silent={hasSilentLink(cell)} />}
        note={uplink && downlink ? `The ${worse} is worse` : `On the ${worse} alone`}
      />
      <LinkFigure links={cell} direction="uplink" silent={isOftenSilent(uplink)} />
      <LinkFigure links={cell} direction="downlink" silent={isOftenSilent(downlink)} />
      <Figure
        label="Silent links"
        hint={REASONS.silent.detail}
        value={
          uplink || downlink ? (silentMs > 0 ? formatDuration(silentMs) : 'None') : REASONS.noMedia
        }
        note="Audio one way only"
      />
      <Figure label="Calls" value={formatNumber(cell.calls)} note="With or without media" />
      {!baseStationOf(cell.cell) && (
        <>
          <Figure
            label="Set-up success"
            value={signallingReading(cell, 'setupSuccessPercent')}
            note={`${formatNumber(cell.failedSetups)} of ${formatNumber(cell.attempts)} failed`}
          />
          <Figure
            label="Drops"
            value={signallingReading(cell, 'dropPercent')}
            note={`${formatNumber(cell.droppedCalls)} dropped here`}
          />
        </>
      )}
    </Figures>
  );
}

function WorstCalls({ cell }: { cell: CellResponse }): ReactNode {
  return (
    <Panel
      title="Worst calls"
      note="Figures cover this cell's links alone; up to three that lacked audio come first"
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
  );
}

function Cell({ cell }: { cell: CellResponse }): ReactNode {
  const isCell = baseStationOf(cell.cell) === null;
  if (!cell.range || (!cell.uplink && !cell.downlink)) {
    return (
      <>
        {cell.calls > 0 && <Totals cell={cell} />}
        <EmptyRange title="No media in this cell in this range" />
        {cell.calls > 0 && <WorstCalls cell={cell} />}
        {cell.hours.length > 0 && <HeatMap cell={cell.cell} hours={cell.hours} />}
      </>
    );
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
      {isCell && (
        <div className="columns lead">
          <CellDiagnosisPanel cell={cell.cell} />
          <CellAlerts cell={cell.cell} />
        </div>
      )}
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
      <div className="columns">
        <MosDistribution steps={cell.mosDistribution} />
        <CodecMix codecs={cell.codecs} />
      </div>
      <HeatMap cell={cell.cell} hours={cell.hours} />
      {isCell && <Pairs cell={cell.cell} />}
      <CellReplay key={cell.cell} cell={cell.cell} />
      <WorstCalls cell={cell} />
    </>
  );
}

function CellPage({ id }: { id: string }): ReactNode {
  const query = useCell(id);
  const { name, site, region } = useInventory().get(id) ?? {};
  const station = baseStationOf(id);
  const place = [name && id, site && `site ${site}`, region].filter(Boolean).join(' · ');
  return (
    <>
      <RangeHeader
        title={station ? `Base station ${station}` : `Cell ${name ?? id}`}
        range={query.data?.range}
      >
        {place && <span className="muted">{place}</span>}
        {query.data && !station && <ReportButton values={{ cell: id }}>Report</ReportButton>}
      </RangeHeader>
      {station && (
        <p className="notice">
          No signalling named a cell for this speech. It is known only by the base station at the
          end of its GTP-U tunnel, so it may come from any of that station&apos;s cells, and no
          cause is judged.
        </p>
      )}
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
