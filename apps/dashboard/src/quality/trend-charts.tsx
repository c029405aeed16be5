import type { Direction, Quality, Range, TrendPoint } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { MOS_SCALE, PERCENT_SCALE } from '../charts/scales.ts';
import { bucketPoints, type SeriesStyle } from '../charts/series.ts';
import { TimeChart } from '../charts/time-chart.tsx';
import { DIRECTION_LABELS, DIRECTIONS } from '../format/labels.ts';
import { Panel } from '../ui/panel.tsx';
import { REASONS } from './reasons.ts';

export const DIRECTION_STYLES: Record<Direction, SeriesStyle> = {
  uplink: { colour: '--series-1', line: 'solid' },
  downlink: { colour: '--series-2', line: 'dashed' },
};

export interface TrendLine<Bucket> extends SeriesStyle {
  name: string;
  qualityOf: (bucket: Bucket) => Quality | null;
}

export const DIRECTION_LINES: TrendLine<TrendPoint>[] = DIRECTIONS.map((direction) => ({
  ...DIRECTION_STYLES[direction],
  name: DIRECTION_LABELS[direction],
  qualityOf: (bucket) => bucket[direction],
}));

const CHARTS = [
  { title: 'Network MOS over time', field: 'mosNetwork', scale: MOS_SCALE, why: REASONS.unscored },
  { title: 'Packet loss', field: 'lossPercent', scale: PERCENT_SCALE, why: REASONS.noPackets },
] as const;

interface Props<Bucket> {
  range: Range;
  trend: Bucket[];
  lines: TrendLine<Bucket>[];
}

export function TrendCharts<Bucket extends TrendPoint>(props: Props<Bucket>): ReactNode {
  const { range, trend, lines } = props;
  return (
    <div className="columns">
      {CHARTS.map(({ title, field, scale, why }) => (
        <Panel key={field} title={title}>
          <TimeChart
            {...range}
            scale={scale}
            empty={trend.length === 0 ? REASONS.noMedia : why}
            series={lines.map(({ qualityOf, ...line }) => ({
              ...line,
              points: bucketPoints(trend, range.bucketMs, (at) => qualityOf(at)?.[field] ?? null),
            }))}
          />
        </Panel>
      ))}
    </div>
  );
}
