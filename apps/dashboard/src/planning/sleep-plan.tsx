import type { PlanResponse, SleepPlan } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { CurveChart } from '../charts/curve-chart.tsx';
import { JITTER_SCALE, PERCENT_SCALE } from '../charts/scales.ts';
import type { Point } from '../charts/series.ts';
import { formatNumber } from '../format/numbers.ts';
import { Figure, Figures } from '../ui/figure.tsx';
import { reading, type Reason } from '../ui/missing.tsx';
import { Panel } from '../ui/panel.tsx';

const wholeMs = (ms: number): string => `${formatNumber(ms)} ms`;
const none = (detail: string): Reason => ({ label: 'None fits', detail });
const OVER_BUDGET = none('The delay budget is missed even with no buffer.');
const NOTHING_FITS = 'none fits';

function Answer({ range, settings, ...plan }: SleepPlan): ReactNode {
  const { tolerancePercent, budgetMs } = settings;
  const neither = none('What is deep enough misses the delay budget.');
  return (
    <Figures>
      <Figure
        label="Buffers that fit"
        value={range ? `${formatNumber(range.fromMs)}–${wholeMs(range.toMs)}` : neither}
        note="At the worst phase"
      />
      <Figure
        label="Shallowest"
        value={reading(plan.minBufferMs, wholeMs, none('Too much is late at any depth.'))}
        note={`≤ ${tolerancePercent}% late`}
      />
      <Figure
        label="Deepest"
        value={reading(plan.maxBufferMs, wholeMs, OVER_BUDGET)}
        note={`≤ ${tolerancePercent}% over ${budgetMs} ms`}
      />
      <Figure
        label="Deepest on average"
        value={reading(plan.meanBufferMs, wholeMs, OVER_BUDGET)}
        note={plan.bestBufferMs !== null && `Best phase: ${wholeMs(plan.bestBufferMs)}`}
      />
      <Figure label="Fixed delay" value={wholeMs(plan.fixedDelayMs)} note="Before any waiting" />
    </Figures>
  );
}

const SWEEPS = {
  sleepMs: { title: 'By sleep cycle', name: 'Sleep cycle', unit: ' ms' },
  hops: { title: 'By hops', name: 'Hops', unit: '' },
};

function Sweep(props: { plans: SleepPlan[]; along: keyof typeof SWEEPS; now: number }): ReactNode {
  const { plans, along, now } = props;
  const { title, name, unit } = SWEEPS[along];
  const steps = plans.map(({ settings }) => settings[along]);
  const points = (field: 'minBufferMs' | 'maxBufferMs'): Point[] =>
    plans.map((plan) => [plan.settings[along], plan[field]]);
  return (
    <Panel title={title} note="Fits while the deepest is on top">
      <CurveChart
        series={[
          {
            name: 'Shallowest',
            colour: '--series-1',
            line: 'solid',
            points: points('minBufferMs'),
          },
          { name: 'Deepest', colour: '--series-2', line: 'dashed', points: points('maxBufferMs') },
        ]}
        scale={{ ...JITTER_SCALE, format: wholeMs }}
        across={{ name, unit, min: Math.min(...steps), max: Math.max(...steps) }}
        guides={[{ name: `${now}${unit}`, x: now }]}
        gapText={NOTHING_FITS}
      />
    </Panel>
  );
}

export function SleepPlanResults({ plan }: { plan: PlanResponse }): ReactNode {
  const { curve, settings, range } = plan;
  const points = (field: 'latePercent' | 'overBudgetPercent'): Point[] =>
    curve.map((point) => [point.bufferMs, point[field]]);
  // Only the losses near the tolerance decide anything, so the axis stops well short of 100%.
  const topPercent = Math.min(100, Math.ceil(settings.tolerancePercent) * 5);
  const edgesMs = range ? [range.fromMs, range.toMs] : [];
  return (
    <>
      <Answer {...plan} />
      <Panel title="Loss by buffer depth" note="Both curves must be under the tolerance">
        <CurveChart
          series={[
            { name: 'Late', colour: '--series-1', line: 'solid', points: points('latePercent') },
            {
              name: 'Over the delay budget',
              colour: '--series-2',
              line: 'dashed',
              points: points('overBudgetPercent'),
            },
          ]}
          scale={{ ...PERCENT_SCALE, bounds: () => ({ min: 0, max: topPercent }) }}
          across={{ name: 'Buffer depth', unit: ' ms', min: 0, max: curve.at(-1)?.bufferMs ?? 0 }}
          guides={[
            ...edgesMs.map((x) => ({ name: formatNumber(x), x })),
            { name: `${settings.tolerancePercent}%`, y: settings.tolerancePercent },
          ]}
        />
      </Panel>
      <div className="columns">
        <Sweep plans={plan.sleepSweep} along="sleepMs" now={settings.sleepMs} />
        <Sweep plans={plan.hopSweep} along="hops" now={settings.hops} />
      </div>
    </>
  );
}
