import type { CellResponse } from '@cellmos/api/contract';
import type { EChartsCoreOption } from 'echarts/core';
import type { ReactNode } from 'react';
import { Chart, type ChartTheme } from '../charts/chart.tsx';
import { DIRECTION_LABELS, DIRECTIONS } from '../format/labels.ts';
import { formatMos, formatPercent } from '../format/numbers.ts';
import { REASONS } from '../quality/reasons.ts';
import { DIRECTION_STYLES } from '../quality/trend-charts.tsx';
import { Message } from '../ui/message.tsx';
import { Panel } from '../ui/panel.tsx';

type Steps = CellResponse['mosDistribution'];

/** Each measured direction's share of its own speech time at every step. */
function toShares(steps: Steps): { direction: (typeof DIRECTIONS)[number]; percents: number[] }[] {
  return DIRECTIONS.flatMap((direction) => {
    const timesMs = steps.map((step) => step[`${direction}Ms`]);
    const totalMs = timesMs.reduce((a, b) => a + b, 0);
    return totalMs > 0 ? { direction, percents: timesMs.map((ms) => (100 * ms) / totalMs) } : [];
  });
}

const stepName = ({ fromMos, toMos }: Steps[number]): string =>
  `${formatMos(fromMos)} to ${formatMos(toMos)}`;

function barOption(steps: Steps, { token, fontPx }: ChartTheme): EChartsCoreOption {
  const axisLabel = { color: token('--muted'), fontSize: fontPx };
  const textStyle = { color: token('--text'), fontSize: fontPx };
  return {
    animation: false,
    textStyle: { fontFamily: token('--font') },
    grid: { left: fontPx * 4.6, right: fontPx * 1.5, top: fontPx, bottom: fontPx * 4.6 },
    legend: {
      bottom: fontPx / 2,
      left: fontPx,
      selectedMode: false,
      itemHeight: fontPx,
      textStyle: axisLabel,
    },
    tooltip: {
      trigger: 'axis',
      confine: true,
      backgroundColor: token('--raised'),
      borderColor: token('--line-strong'),
      textStyle,
      valueFormatter: (value: unknown) => formatPercent(Number(value) || 0),
    },
    xAxis: {
      type: 'category',
      data: steps.map(stepName),
      axisLine: { lineStyle: { color: token('--line-strong') } },
      axisLabel: { ...axisLabel, interval: 1, formatter: (name: string) => name.slice(0, 3) },
    },
    yAxis: {
      type: 'value',
      splitNumber: 3,
      splitLine: { lineStyle: { color: token('--line') } },
      axisLabel: { ...axisLabel, formatter: '{value}%' },
    },
    series: toShares(steps).map(({ direction, percents }) => {
      const color = token(DIRECTION_STYLES[direction].colour);
      // Filled against hollow, for those who cannot tell the colours apart.
      const hollow = { color: token('--surface'), borderColor: color, borderWidth: 1.5 };
      return {
        id: direction,
        name: DIRECTION_LABELS[direction],
        type: 'bar',
        data: percents.map((percent) => percent || null),
        itemStyle: direction === 'uplink' ? { color } : hollow,
        emphasis: { disabled: true },
      };
    }),
  };
}

function describe(steps: Steps): string {
  const sentences = toShares(steps).map(({ direction, percents }) => {
    const parts = steps.flatMap((step, index) => {
      const percent = percents[index];
      return percent ? `${formatPercent(percent)} at ${stepName(step)}` : [];
    });
    return `${DIRECTION_LABELS[direction]}: ${parts.join(', ')}.`;
  });
  return sentences.join(' ');
}

export function MosDistribution({ steps }: { steps: Steps }): ReactNode {
  return (
    <Panel title="MOS distribution" note="Share of speech time by network MOS">
      {steps.length === 0 ? (
        <Message title={REASONS.unscored.label}>{REASONS.unscored.detail}</Message>
      ) : (
        <Chart description={describe(steps)} option={(theme) => barOption(steps, theme)} />
      )}
    </Panel>
  );
}
