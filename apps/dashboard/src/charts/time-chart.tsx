import type { ReactNode } from 'react';
import { formatDuration } from '../format/numbers.ts';
import { zoneName } from '../format/times.ts';
import { Message } from '../ui/message.tsx';
import type { Reason } from '../ui/missing.tsx';
import { useZone } from '../url/params.ts';
import { Chart } from './chart.tsx';
import { DASHES, type Series } from './series.ts';
import { timeOption, valuesOf, type Scale, type TimePlot } from './time-option.ts';

interface Props extends TimePlot {
  /** Shown in place of a chart that would have no line. */
  empty: Reason;
}

function describe(series: Series, { format }: Scale): string {
  const values = valuesOf(series).sort((a, b) => a - b);
  const [least, most] = [values[0], values.at(-1)];
  if (least === undefined || most === undefined) return `${series.name}: not measured.`;
  return `${series.name}: ${format(least)} to ${format(most)}.`;
}

function LegendEntry({ series }: { series: Series }): ReactNode {
  return (
    <span className="inline">
      <svg width="20" height="2" aria-hidden>
        <path
          d="M0 1h20"
          stroke={`var(${series.colour})`}
          strokeWidth="2"
          strokeDasharray={DASHES[series.line].join(' ')}
        />
      </svg>
      {series.name}
      {valuesOf(series).length === 0 && ' (not measured)'}
    </span>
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
        description={series.map((one) => describe(one, scale)).join(' ')}
        option={(theme) => timeOption(plot, zone, theme)}
      />
      <figcaption>
        {series.map((one) => (
          <LegendEntry key={one.name} series={one} />
        ))}
        <span className="time-chart-zone">
          {bucketMs && `${formatDuration(bucketMs)} steps · `}
          {zoneName(toUs, zone)}
        </span>
      </figcaption>
    </figure>
  );
}
