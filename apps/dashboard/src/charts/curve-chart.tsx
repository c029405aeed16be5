import type { EChartsCoreOption } from 'echarts/core';
import type { ReactNode } from 'react';
import { Chart, type ChartTheme } from './chart.tsx';
import type { Series } from './series.ts';
import { describeSeries, Legend } from './time-chart.tsx';
import { linesOption, type Scale } from './time-option.ts';

interface Props {
  series: Series[];
  scale: Scale;
  /** What runs along the bottom. */
  across: { name: string; unit: string; min: number; max: number };
  /** Lines to read the curves against: upright at `x`, or level at `y`. */
  guides?: ({ name: string } & ({ x: number } | { y: number }))[];
  /** What a tooltip says for a gap. */
  gapText?: string;
}

function curveOption(props: Props, theme: ChartTheme): EChartsCoreOption {
  const { series, scale, across, guides = [], gapText } = props;
  const { token, fontPx } = theme;
  const { min, max, name, unit } = across;
  const option = linesOption(series, scale, theme, gapText);
  const markLine = {
    symbol: 'none',
    lineStyle: { color: token('--muted'), type: 'solid', width: 1 },
    label: { formatter: '{b}', color: token('--text'), fontSize: fontPx, distance: 2 },
    data: guides.map((guide) =>
      'x' in guide ? { name: guide.name, xAxis: guide.x } : { name: guide.name, yAxis: guide.y },
    ),
  };
  return {
    ...option,
    grid: { ...option.grid, left: fontPx * 5.4, right: fontPx * 4.6 },
    xAxis: {
      type: 'value',
      min,
      max,
      splitLine: { show: false },
      axisLine: { onZero: false, lineStyle: { color: token('--line-strong') } },
      axisLabel: { ...option.yAxis.axisLabel, formatter: `{value}${unit}` },
      axisPointer: {
        label: { formatter: ({ value }: { value: number }) => `${name}: ${value}${unit}` },
      },
    },
    series: [...option.series, { id: 'guides', type: 'line', silent: true, markLine }],
  };
}

/** Lines over a quantity other than time. */
export function CurveChart(props: Props): ReactNode {
  const { series, scale, across, gapText } = props;
  return (
    <figure className="time-chart">
      <Chart
        description={describeSeries(series, scale, gapText)}
        option={(theme) => curveOption(props, theme)}
      />
      <Legend series={series} gapText={gapText}>
        {across.name} →
      </Legend>
    </figure>
  );
}
