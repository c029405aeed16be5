import type { Direction, Directions, Quality } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { DIRECTION_LABELS } from '../format/labels.ts';
import { formatCount, formatNumber } from '../format/numbers.ts';
import { Figure } from '../ui/figure.tsx';
import type { Reading } from '../ui/missing.tsx';
import { Grade } from './grade.tsx';
import {
  INTEGRATED_MOS,
  JITTER,
  LOSS,
  NETWORK_COST,
  NETWORK_MOS,
  STREAM_LOSS,
  type Metric,
} from './metrics.ts';
import { linkReading, qualityReading } from './reasons.ts';

function phrase(value: Reading, noun: string): string {
  return typeof value === 'string' ? `${value} ${noun}` : `${noun} unknown`;
}

export function LinkFigure(props: {
  links: Directions;
  direction: Direction;
  silent?: boolean;
}): ReactNode {
  const { links, direction, silent } = props;
  const read = (metric: Metric): Reading => linkReading(links, direction, metric);
  return (
    <Figure
      label={`${DIRECTION_LABELS[direction]} MOS`}
      hint={NETWORK_MOS.hint}
      value={read(NETWORK_MOS)}
      badge={<Grade cost={links[direction]?.networkCost} silent={silent} />}
      note={phrase(read(LOSS), 'loss')}
    />
  );
}

export function MetricFigure(props: {
  quality: Quality | null;
  metric: Metric;
  note: ReactNode;
  badge?: ReactNode;
}): ReactNode {
  const { quality, metric, ...rest } = props;
  return (
    <Figure
      label={metric.label}
      hint={metric.hint}
      value={qualityReading(quality, metric)}
      {...rest}
    />
  );
}

/** The figures that a call and a stream share. */
export function QualityFigures(props: { quality: Quality | null; silent?: boolean }): ReactNode {
  const { quality, silent } = props;
  return (
    <>
      <MetricFigure quality={quality} metric={NETWORK_MOS} note="Wideband scale" />
      <MetricFigure quality={quality} metric={INTEGRATED_MOS} note="The codec's own scale" />
      <MetricFigure
        quality={quality}
        metric={NETWORK_COST}
        badge={<Grade cost={quality?.networkCost} silent={silent} />}
        note="To loss, discards and delay"
      />
      <MetricFigure
        quality={quality}
        metric={STREAM_LOSS}
        note={
          quality && `${formatNumber(quality.lost)} of ${formatCount(quality.expected, 'packet')}`
        }
      />
      <MetricFigure quality={quality} metric={JITTER} note="Mean, at the probe" />
    </>
  );
}
