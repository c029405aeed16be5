import type { CallResponse, CallSide } from '@cellmos/api/contract';
import { Fragment, type ReactNode } from 'react';
import {
  ACCESS_LABELS,
  isPseudonym,
  MOBILITY_LABELS,
  SIDE_LABELS,
  SIDES,
} from '../format/labels.ts';
import { formatDuration } from '../format/numbers.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { REASONS } from '../quality/reasons.ts';
import { Facts } from '../ui/facts.tsx';
import { Value, reading } from '../ui/missing.tsx';
import { Panel } from '../ui/panel.tsx';

function Cells({ side }: { side: CallSide }): ReactNode {
  if (side.cells.length === 0) {
    return side.mobility === 'fixed' ? 'None' : <Value of={REASONS.noCell} />;
  }
  return side.cells.map((cell, index) => (
    <Fragment key={index}>
      {index > 0 && ' → '}
      <CellLink cell={cell} brief />
    </Fragment>
  ));
}

function sideFacts(side: CallSide): Record<string, ReactNode> {
  const access = `${ACCESS_LABELS[side.access]}${side.accessAssumed ? ' (assumed)' : ''}`;
  return {
    [isPseudonym(side.identity) ? 'Pseudonym' : 'Identity']: (
      <Value of={side.identity ?? REASONS.noIdentity} />
    ),
    Access: side.mobility === 'fixed' ? access : `${access} · ${MOBILITY_LABELS[side.mobility]}`,
    Cells: <Cells side={side} />,
  };
}

export function CallFacts({ call }: Pick<CallResponse, 'call'>): ReactNode {
  return (
    <div className="columns thirds">
      {SIDES.map((side) => (
        <Panel key={side} title={SIDE_LABELS[side]}>
          <Facts facts={sideFacts(call[side])} />
        </Panel>
      ))}
      <Panel title="Signalling">
        <Facts
          facts={{
            'Call-ID': call.legs.map((leg) => <div key={leg}>{leg}</div>),
            'Set-up': <Value of={reading(call.setupMs, formatDuration, REASONS.noSetup)} />,
            Release: call.releaseCause ?? (
              <span className="muted">{call.endUs === null ? 'Not seen' : 'No cause given'}</span>
            ),
          }}
        />
      </Panel>
    </div>
  );
}
