// Charts are drawn to SVG here, so that the page needs no script and prints sharply.
import { BarChart, LineChart } from 'echarts/charts';
import { GridComponent, LegendComponent } from 'echarts/components';
import { type EChartsCoreOption, init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { Report, ReportCell } from '../report.ts';
import { Markup } from './markup.ts';

use([BarChart, LineChart, GridComponent, LegendComponent, SVGRenderer]);

const PAGE_WIDTH = 920;
const MUTED = '#586579';
const GRID_LINE = { lineStyle: { color: '#e1e6ed' } };
const MAX_LABEL_LENGTH = 24;
/** With more points than this, markers would hide the line. */
const MAX_MARKED_POINTS = 40;

const LINES = [
  { direction: 'uplink', name: 'Uplink', color: '#2468d6', type: 'solid', symbol: 'circle' },
  { direction: 'downlink', name: 'Downlink', color: '#b04aa6', type: 'dashed', symbol: 'triangle' },
] as const;

/** From dark to light, so that they differ on a monochrome printer too. */
const COSTS = [
  { part: 'loss', name: 'Packet loss', color: '#173f85' },
  { part: 'discards', name: 'Late packets', color: '#d9822b' },
  { part: 'delay', name: 'Delay', color: '#b9d3de' },
] as const;

function draw(width: number, height: number, option: EChartsCoreOption): Markup {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption({
      animation: false,
      useUTC: true,
      textStyle: { fontFamily: 'sans-serif', color: MUTED },
      legend: { top: 0, right: 8 },
      ...option,
    });
    return new Markup(chart.renderToSVGString());
  } finally {
    chart.dispose();
  }
}

export function trendChart(
  { trend, range }: Report,
  figure: 'mosNetwork' | 'lossPercent',
): Markup | null {
  if (!range) return null;
  const [fromMs, toMs] = [Date.parse(range.from), Date.parse(range.to)];
  const points = new Map(trend.map((point) => [Date.parse(point.at), point]));
  const timesMs = Array.from(
    { length: (toMs - fromMs) / range.bucketMs },
    (_, index) => fromMs + index * range.bucketMs,
  );
  const series = LINES.flatMap(({ direction, name, color, type, symbol }) => {
    const values = timesMs.map((timeMs) => points.get(timeMs)?.[direction]?.[figure] ?? null);
    if (values.every((value) => value === null)) return [];
    const data = timesMs.map((timeMs, at) => {
      const isAlone = (values[at - 1] ?? values[at + 1] ?? null) === null;
      const isMarked = isAlone || timesMs.length <= MAX_MARKED_POINTS;
      return {
        value: [timeMs + range.bucketMs / 2, values[at]],
        symbol: isMarked ? symbol : 'none',
      };
    });
    return {
      type: 'line',
      name,
      color,
      data,
      symbol,
      symbolSize: 5,
      lineStyle: { type, width: 1.5 },
    };
  });
  if (series.length === 0) return null;
  const scale =
    figure === 'mosNetwork'
      ? { min: 1, max: 5, interval: 1 }
      : { min: 0, max: ({ max }: { max: number }) => (max < 1 ? 1 : null) };
  return draw(PAGE_WIDTH / 2, 210, {
    grid: { left: 34, right: 24, top: 30, bottom: 26 },
    xAxis: {
      type: 'time',
      min: fromMs,
      max: toMs,
      splitNumber: 4,
      axisLabel: { hideOverlap: true },
    },
    yAxis: { type: 'value', splitLine: GRID_LINE, ...scale },
    series,
  });
}

/** A bar for each cell's worse direction. */
export function costChart(cells: ReportCell[]): Markup {
  const bars = cells.map(({ cell, name, networkCost, uplink, downlink }) => {
    const isUplink = uplink?.networkCost === networkCost;
    const letters = [...(name ?? cell)];
    const label =
      letters.length > MAX_LABEL_LENGTH
        ? `${letters.slice(0, MAX_LABEL_LENGTH).join('')}…`
        : letters.join('');
    return {
      label: `${label}, ${isUplink ? 'uplink' : 'downlink'}`,
      link: isUplink ? uplink : downlink,
    };
  });
  return draw(PAGE_WIDTH, 60 + 22 * bars.length, {
    grid: { left: 190, right: 24, top: 30, bottom: 26 },
    xAxis: {
      type: 'value',
      splitLine: GRID_LINE,
      max: ({ max }: { max: number }) => (max < 10 ? 10 : null),
    },
    yAxis: {
      type: 'category',
      inverse: true,
      data: bars.map(({ label }) => label),
      axisLabel: { interval: 0 },
    },
    series: COSTS.map(({ part, name, color }) => ({
      type: 'bar',
      stack: 'cost',
      name,
      color,
      barWidth: 13,
      data: bars.map(({ link }) => link?.breakdown?.[part]),
    })),
  });
}
