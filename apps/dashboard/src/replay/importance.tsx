import type { ImportancePoint, ImportanceResponse, StreamImportance } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useImportance, type ReplayedStream } from '../api/replays.ts';
import { useStatus } from '../api/status.ts';
import { bucketPoints, type Series } from '../charts/series.ts';
import { TimeChart } from '../charts/time-chart.tsx';
import { formatNumber, formatPercent } from '../format/numbers.ts';
import { REASONS } from '../quality/reasons.ts';
import { Figure, Figures } from '../ui/figure.tsx';
import { Message } from '../ui/message.tsx';
import { reading } from '../ui/missing.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { AgainButton } from './again-button.tsx';

const BASES = {
  bitstream: "Priorities are read from the codec's bitstream.",
  'frame-kind':
    'Priorities go by frame kind alone (onset, speech or SID), since the bitstream could not be read.',
};

function meanOfMissing({ lost, discarded, priorityLost }: ImportancePoint): number | null {
  return lost + discarded > 0 ? priorityLost / (lost + discarded) : null;
}

function seriesOf({ points, stepMs }: StreamImportance): Series[] {
  const sent: Series = {
    name: 'Packets sent',
    colour: '--series-1',
    line: 'solid',
    points: bucketPoints(points, stepMs, ({ mean }) => mean),
  };
  const missing: Series = {
    name: 'Lost or discarded',
    colour: '--series-2',
    line: 'dotted',
    isScatter: true,
    points: bucketPoints(points, stepMs, meanOfMissing),
  };
  return points.some((point) => meanOfMissing(point) !== null) ? [sent, missing] : [sent];
}

function Along({ streams: [stream], maxPriority, speechPriority }: ImportanceResponse): ReactNode {
  const [first, last] = [stream?.points[0], stream?.points.at(-1)];
  if (!stream?.basis || !first || !last) {
    return <Message title={REASONS.noTiming.label}>{REASONS.noTiming.detail}</Message>;
  }
  return (
    <div className="short-charts">
      <Figures>
        <Figure
          label="Priority-weighted loss"
          value={reading(stream.weightedLossPercent, formatPercent, REASONS.noTiming)}
          note="Each packet counted by its priority"
        />
        <Figure
          label="Speech lost or discarded"
          value={reading(stream.speechLossPercent, formatPercent, REASONS.noTiming)}
          note="Each packet counted alike"
        />
      </Figures>
      <TimeChart
        fromUs={first.timeUs}
        toUs={last.timeUs + stream.stepMs * 1000}
        bucketMs={stream.stepMs}
        scale={{
          format: (priority) => formatNumber(priority, 1),
          unit: '',
          bounds: () => ({ min: 0, max: maxPriority, interval: speechPriority }),
        }}
        series={seriesOf(stream)}
        gapText="none"
        empty={REASONS.noTiming}
      />
      <p className="panel-text muted">
        {BASES[stream.basis]} Silence is near 0, and speech averages {speechPriority}. A lost packet
        takes the mean of its neighbours.{stream.truncated && ' Only the first hour is covered.'}
      </p>
    </div>
  );
}

export function Importance({ stream }: { stream: ReplayedStream }): ReactNode {
  const query = useImportance(stream);
  return (
    <Panel
      title="Importance"
      note="The harm that losing each packet would do"
      actions={<AgainButton query={query} />}
    >
      {useStatus().data?.synthetic && (
        <p className="notice inset">
          Synthetic payloads are not speech, so this curve and the weighted loss mean nothing.
        </p>
      )}
      <QueryView query={query}>{(body) => <Along {...body} />}</QueryView>
    </Panel>
  );
}
