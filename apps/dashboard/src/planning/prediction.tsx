import {
  mostDelayMs,
  mostLossPercent,
  predict,
  PREDICTION_RANGES,
  requireCodec,
} from '@cellmos/emodel';
import type { Codec, Prediction, Target } from '@cellmos/emodel';
import type { ReactNode } from 'react';
import { CurveChart } from '../charts/curve-chart.tsx';
import { MOS_SCALE } from '../charts/scales.ts';
import type { Series, SeriesStyle } from '../charts/series.ts';
import { capitalised, codecName, sentence } from '../format/labels.ts';
import { formatMos, formatNumber, formatPercent, formatR } from '../format/numbers.ts';
import { CostBreakdown } from '../quality/cost-breakdown.tsx';
import { INTEGRATED_MOS, NETWORK_MOS } from '../quality/metrics.ts';
import { Figure, Figures } from '../ui/figure.tsx';
import { reading, Value, type Reading } from '../ui/missing.tsx';
import { Panel } from '../ui/panel.tsx';
import { Table, type Column } from '../ui/table.tsx';
import type { Conditions } from './conditions.ts';
import { SCORES } from './prediction-form.tsx';

const CHOSEN: SeriesStyle = { colour: '--series-1', line: 'solid' };
const COMPARED: [name: string, style: SeriesStyle][] = [
  ['EVS', { colour: '--series-3', line: 'dashed' }],
  ['AMR-WB', { colour: '--series-2', line: 'dashed' }],
  ['AMR', { colour: '--series-2', line: 'dotted' }],
  ['OPUS', { colour: '--series-3', line: 'dotted' }],
  ['G722', { colour: '--series-4', line: 'dash-dot' }],
  ['PCMA', { colour: '--series-4', line: 'dotted' }],
  ['G729', { colour: '--series-neutral', line: 'dashed' }],
];
const CURVE_STEPS = 50;

export interface Outcome extends Prediction, SeriesStyle {
  name: string;
  conditions: Conditions;
  mostLoss: Reading;
  mostDelay: Reading;
}

function outcomeOf(conditions: Conditions, target: Target, style: SeriesStyle): Outcome {
  const missed = (what: string): { label: string; detail: string } => ({
    label: 'Out of reach',
    detail: `The target is missed even with no ${what}.`,
  });
  const wholeMs = (ms: number): string =>
    `${ms === PREDICTION_RANGES.delayMs.max ? '≥ ' : ''}${formatNumber(ms)} ms`;
  return {
    ...predict(conditions),
    ...style,
    name: codecName(conditions.codec.name, conditions.codec.modeKbps),
    conditions,
    mostLoss: reading(mostLossPercent(conditions, target), formatPercent, missed('loss')),
    mostDelay: reading(mostDelayMs(conditions, target), wholeMs, missed('delay')),
  };
}

/** The chosen codec, then the usual mode of others. A RangeError names an impossible input. */
export function outcomesOf(conditions: Conditions, target: Target): [Outcome, ...Outcome[]] {
  const others = COMPARED.flatMap(([name, style]) => {
    const codec: Codec = requireCodec(name);
    return codec === conditions.codec ? [] : outcomeOf({ ...conditions, codec }, target, style);
  });
  return [outcomeOf(conditions, target, CHOSEN), ...others];
}

interface Props {
  outcomes: [Outcome, ...Outcome[]];
  target: Required<Target>;
}

function Curves({
  outcomes,
  target,
  along,
}: Props & { along: 'lossPercent' | 'delayMs' }): ReactNode {
  const { label, unit, min, validTo, max: limit } = PREDICTION_RANGES[along];
  const { [along]: now, discardPercent } = outcomes[0].conditions;
  const room = along === 'lossPercent' ? limit - discardPercent : limit;
  const max = Math.min(room, validTo * Math.max(1, Math.ceil(now / validTo)));
  const series = outcomes.map(({ name, colour, line, conditions }): Series => ({
    name,
    colour,
    line,
    points: Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
      const value = Math.min(max, Math.round((100 * max * step) / CURVE_STEPS) / 100);
      return [value, predict({ ...conditions, [along]: value })[target.score]];
    }),
  }));
  return (
    <Panel title={`${SCORES[target.score].label} by ${label}`}>
      <CurveChart
        series={series}
        scale={MOS_SCALE}
        across={{ name: capitalised(label), unit, min, max }}
        guides={[
          { name: `${now}${unit}`, x: now },
          { name: 'Target', y: target.mos },
        ]}
      />
    </Panel>
  );
}

const CODEC_COLUMNS: Column<Outcome>[] = [
  {
    header: 'Codec',
    cell: ({ name, colour }) => (colour === CHOSEN.colour ? <b>{name}</b> : name),
  },
  ...(['mosNetwork', 'mos'] as const).map((score) => ({
    header: SCORES[score].label,
    hint: SCORES[score].hint,
    numeric: true,
    cell: (row: Outcome) => formatMos(row[score]),
  })),
  { header: 'Most loss', numeric: true, cell: (row) => <Value of={row.mostLoss} /> },
  { header: 'Most delay', numeric: true, cell: (row) => <Value of={row.mostDelay} /> },
];

export function PredictionResults(props: Props): ReactNode {
  const { outcomes, target } = props;
  const [chosen] = outcomes;
  const { codec, loss, discards, delay } = chosen.breakdown;
  const costs = { codecCost: codec, lossCost: loss, discardCost: discards, delayCost: delay };
  const quality = { ...costs, discardPercent: chosen.conditions.discardPercent };
  const meets = `For ${SCORES[target.score].label} ${formatMos(target.mos)}`;
  return (
    <div className="stack">
      <Figures>
        <Figure
          label={NETWORK_MOS.label}
          hint={NETWORK_MOS.hint}
          value={formatMos(chosen.mosNetwork)}
          note={`R ${formatR(chosen.rNetwork)}, wideband`}
        />
        <Figure
          label={INTEGRATED_MOS.label}
          hint={INTEGRATED_MOS.hint}
          value={formatMos(chosen.mos)}
          note={`R ${formatR(chosen.r)}, ${chosen.band}`}
        />
        <Figure
          label="Satisfaction"
          hint="The class of ITU-T G.109 that the integrated R falls in"
          value={capitalised(chosen.satisfaction)}
          note={capitalised(chosen.users)}
        />
        <Figure label="Most loss" value={chosen.mostLoss} note={meets} />
        <Figure label="Most delay" value={chosen.mostDelay} note={meets} />
      </Figures>
      {chosen.warnings.map((warning) => (
        <p key={warning} className="notice" role="status">
          {sentence(warning)}
        </p>
      ))}
      <div className="columns">
        <Curves {...props} along="lossPercent" />
        <Curves {...props} along="delayMs" />
      </div>
      <div className="columns lead">
        <Panel title="Each codec" note="Under the same conditions and target">
          <Table
            label="Prediction by codec"
            groups={[{ columns: CODEC_COLUMNS }]}
            rows={outcomes}
            rowKey={({ name }) => name}
          />
        </Panel>
        <CostBreakdown
          subjects={[{ name: 'R points', colour: CHOSEN.colour, quality, absent: null }]}
        />
      </div>
    </div>
  );
}
