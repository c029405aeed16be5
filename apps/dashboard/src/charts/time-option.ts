import type { LineSeriesOption } from 'echarts/charts';
import type { GridComponentOption } from 'echarts/components';
import type { EChartsCoreOption } from 'echarts/core';
import { formatPeriod, formatTime, type Zone } from '../format/times.ts';
import type { ChartTheme } from './chart.tsx';
import { DASHES, type Series } from './series.ts';

export interface Scale {
  format: (value: number) => string;
  /** Follows the number on the axis. */
  unit: string;
  /** The axis for values between these two. It never zooms in so far that noise looks like news. */
  bounds: (least: number, most: number) => { min: number; max?: number; interval?: number };
}

/** An event at `toUs`, or at some time since `fromUs`. */
export interface Mark {
  label: string;
  fromUs: number;
  toUs: number;
}

export interface TimePlot {
  series: Series[];
  scale: Scale;
  fromUs: number;
  toUs: number;
  /** Set where each point stands for the bucket around it. */
  bucketMs?: number;
  /** In time order. */
  marks?: Mark[];
  /** What a tooltip says for a gap. */
  gapText?: string;
}

export const NOT_MEASURED = 'not measured';

const TIME_LABELS = {
  year: '{yyyy}',
  month: '{MMM} {yyyy}',
  day: '{d} {MMM}',
  hour: '{HH}:{mm}',
  minute: '{HH}:{mm}',
  second: '{HH}:{mm}:{ss}',
  millisecond: '{HH}:{mm}:{ss}.{SSS}',
};

const SECOND_LABELS = { ...TIME_LABELS, hour: TIME_LABELS.second, minute: TIME_LABELS.second };
const SECONDS_SHOWN_US = 5 * 60e6;

/** Of the chart's width. Marks closer together than this share one label. */
const LABEL_SHARE = 0.04;

function markLabels(marks: Mark[], spanUs: number): string[] {
  const labels = marks.map(() => '');
  let first = 0;
  marks.forEach(({ label, toUs }, index) => {
    const leader = marks[first];
    if (leader && index > first && toUs - leader.toUs < LABEL_SHARE * spanUs) {
      labels[first] = `${leader.label}–${label}`;
    } else {
      first = index;
      labels[index] = label;
    }
  });
  return labels;
}

export function valuesOf({ points }: Series): number[] {
  return points.flatMap(([, value]) => value ?? []);
}

function line(series: Series, { token }: ChartTheme): LineSeriesOption {
  const { name, points } = series;
  const color = token(series.colour);
  const isGap = (index: number): boolean => (points[index]?.[1] ?? null) === null;
  const isAlone = (index: number): boolean =>
    series.isScatter || (isGap(index - 1) && isGap(index + 1));
  const markPx = series.isBackdrop ? 3 : series.isScatter ? 6 : 9;
  const width = series.isScatter ? 0 : series.isBackdrop ? 1 : 1.6;
  return {
    id: name,
    name,
    type: 'line',
    data: points,
    color,
    lineStyle: { width, type: series.line === 'solid' ? 'solid' : DASHES[series.line] },
    symbol: series.line === 'solid' ? 'circle' : 'diamond',
    // A point with no neighbour makes no line, and would be invisible.
    symbolSize: (_, { dataIndex }) => (isAlone(dataIndex) ? markPx : 0),
    showSymbol: points.some((_, index) => !isGap(index) && isAlone(index)),
    showAllSymbol: true,
    emphasis: { disabled: true },
  };
}

function markings(marks: Mark[], spanUs: number, { token, fontPx }: ChartTheme): LineSeriesOption {
  const labels = markLabels(marks, spanUs);
  return {
    id: 'marks',
    type: 'line',
    silent: true,
    markLine: {
      symbol: 'none',
      lineStyle: { color: token('--muted'), type: 'solid', width: 1 },
      label: { formatter: '{b}', color: token('--text'), fontSize: fontPx, distance: 2 },
      data: marks.map(({ toUs }, index) => ({ name: labels[index], xAxis: toUs / 1000 })),
    },
    markArea: {
      itemStyle: { color: token('--muted'), opacity: 0.1 },
      data: marks.map(({ fromUs, toUs }) => [{ xAxis: fromUs / 1000 }, { xAxis: toUs / 1000 }]),
    },
  };
}

interface LinesOption extends EChartsCoreOption {
  grid: GridComponentOption;
  yAxis: { axisLabel: object; [setting: string]: unknown };
  series: LineSeriesOption[];
}

/** All of a line chart but its horizontal axis. */
export function linesOption(
  series: Series[],
  scale: Scale,
  theme: ChartTheme,
  gapText = NOT_MEASURED,
): LinesOption {
  const { token, fontPx } = theme;
  const values = series.flatMap(valuesOf);
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const axisLabel = { color: token('--muted'), fontSize: fontPx, hideOverlap: true };
  return {
    animation: false,
    textStyle: { fontFamily: token('--font') },
    grid: { left: fontPx * 4.6, right: fontPx * 3.4, top: fontPx * 1.6, bottom: fontPx * 2.4 },
    tooltip: {
      trigger: 'axis',
      confine: true,
      backgroundColor: token('--raised'),
      borderColor: token('--line-strong'),
      textStyle: { color: token('--text'), fontSize: fontPx },
      valueFormatter: (value: unknown) =>
        typeof value === 'number' ? scale.format(value) : gapText,
    },
    yAxis: {
      type: 'value',
      max: null,
      ...scale.bounds(least, most),
      splitNumber: 4,
      splitLine: { lineStyle: { color: token('--line') } },
      axisLabel: { ...axisLabel, formatter: `{value}${scale.unit}` },
    },
    series: series.map((one) => line(one, theme)),
  };
}

export function timeOption(plot: TimePlot, zone: Zone, theme: ChartTheme): EChartsCoreOption {
  const { series, scale, bucketMs, marks = [], gapText } = plot;
  const { token, fontPx } = theme;
  const spanUs = plot.toUs - plot.fromUs;
  const option = linesOption(series, scale, theme, gapText);
  const pointerLabel = ({ value: ms }: { value: number }): string =>
    bucketMs && bucketMs >= 1000
      ? formatPeriod((ms - bucketMs / 2) * 1000, (ms + bucketMs / 2) * 1000, zone)
      : formatTime(ms * 1000, zone);
  return {
    ...option,
    useUTC: zone === 'utc',
    xAxis: {
      type: 'time',
      min: Math.floor(plot.fromUs / 1000),
      max: Math.ceil(plot.toUs / 1000),
      splitNumber: 5,
      axisLine: { lineStyle: { color: token('--line-strong') } },
      axisLabel: {
        ...option.yAxis.axisLabel,
        textMargin: [0, fontPx],
        formatter: spanUs < SECONDS_SHOWN_US ? SECOND_LABELS : TIME_LABELS,
      },
      axisPointer: { label: { formatter: pointerLabel } },
    },
    series: [...option.series, markings(marks, spanUs, theme)],
  };
}
