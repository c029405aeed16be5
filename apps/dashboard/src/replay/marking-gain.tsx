import type { Direction, MarkingGain } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCellPriority } from '../api/replays.ts';
import { codecName, DIRECTION_LABELS, DIRECTIONS, sentence } from '../format/labels.ts';
import { formatMos, formatPercent } from '../format/numbers.ts';
import { Figure, Figures } from '../ui/figure.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { AgainButton } from './again-button.tsx';
import { formatGain } from './policies.ts';

function Gain({ direction, gain }: { direction: Direction; gain: MarkingGain | null }): ReactNode {
  const label = `${DIRECTION_LABELS[direction]}, estimated gain`;
  if (!gain?.estimate) {
    const detail = sentence(gain?.whyNone ?? 'its loss was not measured');
    return <Figure label={label} value={{ label: 'No estimate', detail }} />;
  }
  const { pesqGain, margin, codec, modeKbps } = gain.estimate;
  return (
    <Figure
      label={label}
      value={formatGain(pesqGain)}
      badge={<span className="muted">± {formatMos(margin)} PESQ</span>}
      note={`At ${formatPercent(gain.lossPercent)} loss, on ${codecName(codec, modeKbps)}`}
    />
  );
}

export function MarkingGainPanel({ cell }: { cell: string }): ReactNode {
  const query = useCellPriority(cell);
  return (
    <Panel
      title="Priority marking"
      note="Drop the least important first"
      actions={<AgainButton query={query} />}
    >
      <QueryView query={query}>
        {(body) => (
          <div>
            <Figures>
              {DIRECTIONS.map((direction) => (
                <Gain key={direction} direction={direction} gain={body[direction]} />
              ))}
            </Figures>
            {(body.uplink?.estimate ?? body.downlink?.estimate) && (
              <>
                <p className="notice inset">{body.caveat}</p>
                <p className="panel-text muted">
                  PESQ points are not on the scale of the MOS on this page. The margin is the
                  study&apos;s 95% confidence interval.
                </p>
              </>
            )}
          </div>
        )}
      </QueryView>
    </Panel>
  );
}
