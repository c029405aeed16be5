import type {
  BufferOutcome,
  BufferPolicy,
  DrxEstimate,
  StreamPlayout,
} from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { usePlayout, type ReplayedStream } from '../api/replays.ts';
import { JITTER_SCALE } from '../charts/scales.ts';
import { TimeChart } from '../charts/time-chart.tsx';
import { formatCount, formatNumber } from '../format/numbers.ts';
import { REASONS } from '../quality/reasons.ts';
import { Badge } from '../ui/badge.tsx';
import { Message } from '../ui/message.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { Table, type Column } from '../ui/table.tsx';
import { setParams, useChoice, useParam } from '../url/params.ts';
import { AgainButton } from './again-button.tsx';
import { delaySeries } from './delay-series.ts';
import { outcomeColumns } from './outcome-columns.tsx';
import { POLICIES } from './policies.ts';

const DEPTHS_MS = ['20', '40', '60', '80', '100', '140', '200', '280'];
/** In network MOS: the least that the cell's recommendation takes for a gain, too. */
const NOTABLE_GAIN = 0.02;

/** The depth that the user chose in place of scoring's. */
export function useChosenDepth(): string | undefined {
  return useChoice('buffer', DEPTHS_MS);
}

function drxText({ cycleMs, strength, basis }: DrxEstimate): string {
  if (basis === 'too-few-packets') return 'Too few packets to tell.';
  if (cycleMs === null) return 'None shows. One that divides the packet time would leave no trace.';
  return `About ${cycleMs} ms, estimated from the arrivals (strength ${formatNumber(strength ?? 0, 2)} of 1).`;
}

function Replay({ stream, scored }: { stream: StreamPlayout; scored: BufferPolicy }): ReactNode {
  const { policies, chart, startUs } = stream;
  const chosen = useParam('lines');
  const isAsScored = useChosenDepth() === undefined;
  const baseMos = policies.find(({ policy }) => policy === scored)?.mosNetwork ?? null;
  const gainOf = ({ mosNetwork }: BufferOutcome): number | null =>
    mosNetwork === null || baseMos === null ? null : mosNetwork - baseMos;
  const [best] = policies
    .filter((row) => (gainOf(row) ?? 0) >= NOTABLE_GAIN)
    .sort((a, b) => (gainOf(b) ?? 0) - (gainOf(a) ?? 0));
  const all = policies.map(({ policy }) => policy);
  const wanted = chosen ? chosen.split(',') : [scored, best?.policy, 'receiver'];
  const drawn = all.filter((policy) => wanted.includes(policy));
  const draw = (lines: BufferPolicy[]): void =>
    setParams({ lines: lines.join(',') || 'none' }, 'replace');

  const name: Column<BufferOutcome> = {
    header: 'Buffer',
    cell: ({ policy }) => (
      <span className="inline unbroken">
        <label className="inline unbroken" title={POLICIES[policy].hint}>
          <input
            type="checkbox"
            checked={drawn.includes(policy)}
            onChange={({ target }) =>
              draw(target.checked ? [...drawn, policy] : drawn.filter((one) => one !== policy))
            }
          />
          {POLICIES[policy].name}
        </label>
        {policy === scored && isAsScored && <Badge>As scored</Badge>}
        {policy === best?.policy && <Badge tone="good">Best</Badge>}
      </span>
    ),
  };
  return (
    <div className="split">
      <Table
        label="What each buffer would have scored"
        groups={[{ columns: [name, ...outcomeColumns(gainOf, POLICIES[scored].name)] }]}
        rows={policies}
        rowKey={({ policy }) => policy}
      />
      <div>
        <TimeChart
          fromUs={startUs + Math.min(...chart.timeMs) * 1000}
          toUs={startUs + Math.max(...chart.timeMs) * 1000}
          scale={JITTER_SCALE}
          series={delaySeries(stream, drawn)}
          empty={REASONS.noTiming}
        />
        <p className="panel-text muted dismissable">
          <span>
            A packet above a buffer&apos;s line came too late for it.
            {chart.packetsPerPoint > 1 &&
              ` Each point is the most delayed of ${formatCount(chart.packetsPerPoint, 'packet')}.`}
            {stream.truncated && ' Only the first hour was replayed.'}
          </span>
          <button className="control small" type="button" onClick={() => draw(all)}>
            Draw every line
          </button>
        </p>
        <p className="panel-text">
          <b>DRX cycle:</b> {drxText(stream.drx)}
        </p>
      </div>
    </div>
  );
}

export function WhatIf({ stream }: { stream: ReplayedStream }): ReactNode {
  const depthMs = useChosenDepth();
  const query = usePlayout(stream, depthMs);
  const actions = (
    <>
      <select
        className="control small"
        aria-label="Depth of the fixed buffer"
        value={depthMs ?? ''}
        onChange={({ target }) => setParams({ buffer: target.value }, 'replace')}
      >
        <option value="">Depth as scored</option>
        {DEPTHS_MS.map((ms) => (
          <option key={ms} value={ms}>
            Depth {ms} ms
          </option>
        ))}
      </select>
      <AgainButton query={query} />
    </>
  );
  return (
    <Panel
      title="Buffer what-if"
      note="The packets as they reached the probe, replayed through other jitter buffers"
      actions={actions}
    >
      <QueryView query={query}>
        {({ streams: [replayed], scoredPolicy }) =>
          replayed?.chart.timeMs.length ? (
            <Replay stream={replayed} scored={scoredPolicy} />
          ) : (
            <Message title={REASONS.noTiming.label}>{REASONS.noTiming.detail}</Message>
          )
        }
      </QueryView>
    </Panel>
  );
}
