import type { ReactNode } from 'react';
import { PageLink } from '../ui/page-link.tsx';
import { Panel } from '../ui/panel.tsx';
import { WhenSeen } from '../ui/when-seen.tsx';
import { CellWhatIf } from './cell-what-if.tsx';
import { MarkingGainPanel } from './marking-gain.tsx';

/** What would have made a cell's calls better. */
export function CellReplay({ cell }: { cell: string }): ReactNode {
  return (
    <div className="columns lead">
      <WhenSeen title="Buffer what-if">
        <CellWhatIf cell={cell} />
      </WhenSeen>
      <div className="stack">
        <WhenSeen title="Priority marking">
          <MarkingGainPanel cell={cell} />
        </WhenSeen>
        <Panel title="Plan from this cell">
          <p className="panel-text">
            <PageLink path="/predict/" params={{ cell }}>
              Predict its quality
            </PageLink>{' '}
            with another codec, or with less loss or delay.
          </p>
          <p className="panel-text">
            <PageLink path="/sleep/" params={{ cell }}>
              Plan for sleeping handsets
            </PageLink>
            , with its measured packet delays.
          </p>
        </Panel>
      </div>
    </div>
  );
}
