import type { BufferCandidate, CellPlayoutResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCellPlayout } from '../api/replays.ts';
import { formatCount, formatMos, formatNumber } from '../format/numbers.ts';
import { formatPeriod } from '../format/times.ts';
import { REASONS } from '../quality/reasons.ts';
import { Badge } from '../ui/badge.tsx';
import { Figure, Figures } from '../ui/figure.tsx';
import { Message } from '../ui/message.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { Table, type Column } from '../ui/table.tsx';
import { useZone } from '../url/params.ts';
import { AgainButton } from './again-button.tsx';
import { outcomeColumns } from './outcome-columns.tsx';
import { formatGain, POLICIES } from './policies.ts';

function nameOf({ policy, depthMs }: BufferCandidate): string {
  return policy === 'fixed' ? `Fixed, ${depthMs} ms` : POLICIES[policy].name;
}

function Advised(props: {
  label: string;
  advice: BufferCandidate | null;
  none: string;
}): ReactNode {
  const { label, advice, none } = props;
  if (!advice) return <Figure label={label} value="No change" note={none} />;
  const gain = `${formatGain(advice.gain ?? 0)} network MOS, to ${formatMos(advice.mosNetwork ?? 0)}`;
  return <Figure label={label} value={nameOf(advice)} note={gain} />;
}

function drxText(cycles: CellPlayoutResponse['drxCycles']): string {
  const parts = cycles.map(
    ({ cycleMs, streams }) =>
      `${cycleMs === null ? 'none shows' : `${cycleMs} ms`} in ${formatCount(streams, 'stream')}`,
  );
  return parts.join(', ') || 'too few packets to tell';
}

function Advice(body: CellPlayoutResponse): ReactNode {
  const { current, candidates, recommended, recommendedFixed } = body;
  const name: Column<BufferCandidate> = {
    header: 'Buffer',
    cell: (row) => (
      <span className="inline unbroken" title={POLICIES[row.policy].hint}>
        {nameOf(row)}
        {nameOf(row) === nameOf(current) && <Badge>As scored</Badge>}
        {recommended && nameOf(row) === nameOf(recommended) && <Badge tone="good">Best</Badge>}
      </span>
    ),
  };
  // The calls' codecs differ, and so do their scales of R.
  const figures = outcomeColumns<BufferCandidate>(({ gain }) => gain, nameOf(current)).filter(
    ({ header }) => header !== 'R',
  );
  const isListed = candidates.some((row) => nameOf(row) === nameOf(current));
  return (
    <div>
      <Figures>
        <Advised
          label="Recommended buffer"
          advice={recommended}
          none={`Nothing is notably better than ${nameOf(current)}`}
        />
        {recommended?.policy !== 'fixed' && (
          <Advised
            label="If it must be fixed"
            advice={recommendedFixed}
            none="No fixed depth is notably better"
          />
        )}
      </Figures>
      <Table
        label="What each buffer would have scored"
        groups={[{ columns: [name, ...figures] }]}
        rows={isListed ? candidates : [current, ...candidates]}
        rowKey={nameOf}
      />
      <p className="panel-text panel-foot">
        <b>DRX cycle:</b> {drxText(body.drxCycles)}.
      </p>
    </div>
  );
}

export function CellWhatIf({ cell }: { cell: string }): ReactNode {
  const query = useCellPlayout(cell);
  const zone = useZone();
  const sample = query.data;
  const note =
    sample &&
    `${formatNumber(sample.sampledCalls)} of ${formatCount(sample.calls, 'call')} replayed, ` +
      formatPeriod(sample.range.fromUs, sample.range.toUs, zone);
  return (
    <Panel title="Buffer what-if" note={note} actions={<AgainButton query={query} />}>
      <QueryView query={query}>
        {(body) =>
          body.current.mosNetwork === null ? (
            <Message title={REASONS.noTiming.label}>
              No call in this range has scored packets that crossed this cell&apos;s radio before
              they reached a probe.
            </Message>
          ) : (
            <Advice {...body} />
          )
        }
      </QueryView>
    </Panel>
  );
}
