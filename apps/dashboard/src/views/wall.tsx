'use client';

import type { ReactNode } from 'react';
import { useOverview } from '../api/queries.ts';
import { OpenAlerts } from '../diagnosis/open-alerts.tsx';
import { WorstCells } from '../diagnosis/worst-cells.tsx';
import { useInventory } from '../inventory/inventory.tsx';
import { MapPanel } from '../map/map-panel.tsx';
import { Headline } from '../panels/headline.tsx';
import { DIRECTION_LINES, TrendCharts } from '../quality/trend-charts.tsx';
import { NoCells } from '../tables/cells-table.tsx';
import { RangeHeader } from '../ui/page-header.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { EmptyRange } from './empty-range.tsx';

/** The overview on one screen that nobody scrolls. */
export function WallView(): ReactNode {
  const query = useOverview();
  const hasMap = [...useInventory().values()].some(({ latitude }) => latitude !== null);
  return (
    <div className="stack wall">
      <RangeHeader title="Voice quality" range={query.data?.range}>
        <PageLink path="/">Leave the wall screen</PageLink>
      </RangeHeader>
      <QueryView query={query}>
        {({ range, totals, previous, trend }) => (
          <>
            <Headline totals={totals} previous={previous} />
            <div className="wall-panels">
              <WorstCells limit={6} previous={previous?.range} fallback={<NoCells />} />
              <OpenAlerts limit={4} />
              {hasMap ? (
                <MapPanel />
              ) : range ? (
                <TrendCharts range={range} trend={trend} lines={DIRECTION_LINES} />
              ) : (
                <EmptyRange title="No trend" />
              )}
            </div>
          </>
        )}
      </QueryView>
    </div>
  );
}
