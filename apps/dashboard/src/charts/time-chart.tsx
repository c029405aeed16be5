import type { ReactNode } from 'react';
import { formatDuration } from '../format/numbers.ts';
import { zoneName } from '../format/times.ts';
import { Message } from '../ui/message.tsx';
import type { Reason } from '../ui/missing.tsx';
import { useZone } from '../url/params.ts';
import { Chart } from './chart.tsx';
import { DASHES, type Series } from './series.ts';
import { NOT_MEASURED, timeOption, valuesOf, type Scale, type TimePlot } from './time-option.ts';

interface Props extends TimePlot {
  /** Shown in place of a chart that would have no line. */
  empty: Reason;
}

export function describeSeries(all: Series[], { format }: Scale, gapText = NOT_MEASURED): string {
  const sentences = all.map((series) => {
    const values = valuesOf(series).sort((a, b) => a - b);
    const [least, most] = [values[0], values.at(-1)];
    if (least === undefined || most === undefined) return `${series.name}: ${gapText}.`;
    return `${series.name}: ${format(least)} to ${format(most)}.`;
  });
  return sentences.join(' ');
}

function Swatch({ colour, line, isScatter }: Series): ReactNode {
  const paint = `var(${colour})`;
  return (
    <svg width="20" height="8" aria-hidden>
      {isScatter ? (
        <path d="M10 0l4 4-4 4-4-4z" fill={paint} />
      ) : (
        <path d="M0 4h20" stroke={paint} strokeWidth="2" strokeDasharray={DASHES[line].join(' ')} />
      )}
    </svg>
  );
}

/** `children` say what the horizontal axis is. */
export function Legend(props: {
  series: Series[];
  gapText?: string;
  children: ReactNode;
}): ReactNode {
  const { series, gapText = NOT_MEASURED, children } = props;
  return (
    <figcaption>
      {series.map((one) => (
        <span key={one.name} className="inline">
          <Swatch {...one} />
          {one.name}
          {valuesOf(one).length === 0 && ` (${gapText})`}
        </span>
      ))}
      <span className="time-chart-zone">{children}</span>
    </figcaption>
  );
}

export function TimeChart({ empty, ...plot }: Props): ReactNode {
  const zone = useZone();
  const { series, scale, bucketMs, toUs } = plot;
  if (series.every((one) => valuesOf(one).length === 0)) {
    return <Message title={empty.label}>{empty.detail}</Message>;
  }
  return (
    <figure className="time-chart">
      <Chart
        description={describeSeries(series, scale)}
        option={(theme) => timeOption(plot, zone, theme)}
      />
      <Legend series={series}>
        {bucketMs && `${formatDuration(bucketMs)} steps · `}
        {zoneName(toUs, zone)}
      </Legend>
    </figure>
  );
}
