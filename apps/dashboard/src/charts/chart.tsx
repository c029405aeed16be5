import { BarChart, LineChart } from 'echarts/charts';
import {
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
} from 'echarts/components';
import { init, use as register, type EChartsCoreOption, type EChartsType } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { useEffect, useRef, type ReactNode } from 'react';
import { useTheme } from '../shell/theme.ts';

register([
  BarChart,
  LineChart,
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
  SVGRenderer,
]);

/** The design tokens as they stand, since ECharts cannot use CSS variables. */
export interface ChartTheme {
  token: (name: string) => string;
  fontPx: number;
}

interface Props {
  /** What a screen reader says in place of the picture. */
  description: string;
  option: (theme: ChartTheme) => EChartsCoreOption;
}

export function Chart({ description, option }: Props): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType>(null);
  const theme = useTheme();

  useEffect(() => {
    if (!element.current) return;
    const instance = init(element.current, null, { renderer: 'svg' });
    const observer = new ResizeObserver(() => instance.resize());
    observer.observe(element.current);
    chart.current = instance;
    return () => {
      observer.disconnect();
      instance.dispose();
    };
  }, []);

  useEffect(() => {
    if (!element.current) return;
    const style = getComputedStyle(element.current);
    const token = (name: string): string => style.getPropertyValue(name).trim();
    // Merging keeps an open tooltip through a refresh.
    chart.current?.setOption(option({ token, fontPx: parseFloat(style.fontSize) }), {
      replaceMerge: ['series'],
    });
  }, [option, theme]);

  return <div ref={element} className="chart" role="img" aria-label={description} />;
}
