import type { LinkWindow, Side, StreamWindow } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { JITTER_SCALE, MOS_SCALE, PERCENT_SCALE } from '../charts/scales.ts';
import { bridgePauses, stepPoints, type Series, type SeriesStyle } from '../charts/series.ts';
import { TimeChart } from '../charts/time-chart.tsx';
import type { Mark } from '../charts/time-option.ts';
import { DIRECTIONS, SIDE_LABELS, SIDES, TALKER_LABELS } from '../format/labels.ts';
import { Panel } from '../ui/panel.tsx';
import { REASONS } from './reasons.ts';

type Field = 'mosNetwork' | 'lossPercent' | 'jitterMs';

interface Line extends SeriesStyle {
  name: string;
  /** The part of a window that belongs on this line. */
  pick: (window: StreamWindow) => StreamWindow | LinkWindow | undefined;
}

function talkerLine(talker: Side | null, name: string, style: SeriesStyle): Line {
  return { ...style, name, pick: (window) => (window.talker === talker ? window : undefined) };
}

const TALKER_LINES = [
  talkerLine('caller', TALKER_LABELS.caller, { colour: '--series-1', line: 'solid' }),
  talkerLine('callee', TALKER_LABELS.callee, { colour: '--series-2', line: 'dashed' }),
];
const UNKNOWN_TALKER = talkerLine(null, 'Talker unknown', {
  colour: '--series-neutral',
  line: 'dotted',
});
const WHOLE_STREAM = talkerLine(null, 'This stream', { colour: '--series-1', line: 'solid' });

/** An uplink is drawn like the voice that it carries. */
const LINK_STYLES: Record<Side, Record<LinkWindow['direction'], SeriesStyle>> = {
  caller: {
    uplink: { colour: '--series-1', line: 'solid' },
    downlink: { colour: '--series-3', line: 'dash-dot' },
  },
  callee: {
    uplink: { colour: '--series-2', line: 'dashed' },
    downlink: { colour: '--series-4', line: 'dotted' },
  },
};

const LINK_LINES: Line[] = SIDES.flatMap((side) =>
  DIRECTIONS.map((direction) => ({
    ...LINK_STYLES[side][direction],
    name: `${SIDE_LABELS[side]} ${direction}`,
    pick: ({ links }) => links.find((link) => link.side === side && link.direction === direction),
  })),
);

/** A voice that passed the probe on several hops is as bad as its worst hop. */
function toSeries(lines: Line[], windows: StreamWindow[], field: Field): Series[] {
  const bridged = bridgePauses(windows);
  const spans = lines.map(({ pick }) =>
    bridged.flatMap((window) => {
      const part = pick(window);
      return part ? [{ startUs: window.startUs, endUs: window.endUs, value: part[field] }] : [];
    }),
  );
  const points = stepPoints(spans, field === 'mosNetwork' ? Math.min : Math.max);
  return lines.map((line, index) => ({ ...line, points: points[index] ?? [] }));
}

interface Props {
  of: 'call' | 'stream';
  windows: StreamWindow[];
  windowsTruncated: boolean;
  marks?: Mark[];
}

export function WindowCharts({ of, windows, windowsTruncated, marks = [] }: Props): ReactNode {
  const seen = ({ pick }: Line): boolean => windows.some(pick);
  const voices =
    of === 'call' ? [...TALKER_LINES, ...[UNKNOWN_TALKER].filter(seen)] : [WHOLE_STREAM];
  const byLink = LINK_LINES.some(seen);
  const times = [
    ...windows.flatMap(({ startUs, endUs }) => [startUs, endUs]),
    ...marks.map(({ toUs }) => toUs),
  ].sort((a, b) => a - b);
  const plot = { fromUs: times[0] ?? 0, toUs: times.at(-1) ?? 0, marks };
  return (
    <>
      {windowsTruncated && (
        <p className="notice">
          This {of} is too long to draw whole. The charts show its start; the totals cover it all.
        </p>
      )}
      <Panel
        title="Network MOS over time"
        note={
          marks.length > 0 &&
          'Numbered lines are cell changes. Shading shows how much earlier one may have been'
        }
      >
        <TimeChart
          {...plot}
          scale={MOS_SCALE}
          series={toSeries(voices, windows, 'mosNetwork')}
          empty={REASONS.unscored}
        />
      </Panel>
      <div className="columns short-charts">
        <Panel title={byLink ? 'Packet loss by link' : 'Packet loss'}>
          <TimeChart
            {...plot}
            scale={PERCENT_SCALE}
            series={toSeries(byLink ? LINK_LINES : voices, windows, 'lossPercent')}
            empty={REASONS.noPackets}
          />
        </Panel>
        <Panel title="Jitter at the probe">
          <TimeChart
            {...plot}
            scale={JITTER_SCALE}
            series={toSeries(voices, windows, 'jitterMs')}
            empty={REASONS.noJitter}
          />
        </Panel>
      </div>
    </>
  );
}
