'use client';

import type { MobilityClass } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useMobility } from '../api/queries.ts';
import { formatDuration } from '../format/numbers.ts';
import { Pairs } from '../panels/pairs.tsx';
import { MetricFigure } from '../quality/figures.tsx';
import { Grade } from '../quality/grade.tsx';
import { IMPAIRED, INTEGRATED_MOS, LOSS, NETWORK_COST, NETWORK_MOS } from '../quality/metrics.ts';
import { linkReading, qualityReading } from '../quality/reasons.ts';
import { Facts } from '../ui/facts.tsx';
import { Figures } from '../ui/figure.tsx';
import { Message } from '../ui/message.tsx';
import { Value } from '../ui/missing.tsx';
import { RangeHeader } from '../ui/page-header.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';

const CLASSES = [
  { key: 'stationary', title: 'Stationary', note: 'Stayed in one cell' },
  { key: 'moving', title: 'Moving', note: 'Between cell changes' },
  { key: 'handover', title: 'Handover', note: 'The windows that hold a change' },
] as const;

function ClassFigures({ links }: { links: MobilityClass }): ReactNode {
  const { both } = links;
  if (!both) return <Message title="None seen">No speech of this kind in this range.</Message>;
  const facts = {
    'R lost': (
      <span className="inline">
        <Value of={qualityReading(both, NETWORK_COST)} />
        <Grade cost={both.networkCost} />
      </span>
    ),
    Impaired: <Value of={qualityReading(both, IMPAIRED)} />,
    'Uplink loss': <Value of={linkReading(links, 'uplink', LOSS)} />,
    'Downlink loss': <Value of={linkReading(links, 'downlink', LOSS)} />,
    'Speech time': formatDuration(both.speechMs),
  };
  return (
    <>
      <Figures>
        <MetricFigure quality={both} metric={NETWORK_MOS} note="What the network delivers" />
        <MetricFigure quality={both} metric={INTEGRATED_MOS} note="With the caller's allowance" />
      </Figures>
      <Facts facts={facts} />
    </>
  );
}

export function MobilityView(): ReactNode {
  const query = useMobility();
  return (
    <>
      <RangeHeader title="Mobility" range={query.data?.range} />
      <QueryView query={query}>
        {({ mobility }) => (
          <>
            <div className="columns thirds">
              {CLASSES.map(({ key, title, note }) => (
                <Panel key={key} title={title} note={note}>
                  <ClassFigures links={mobility[key]} />
                </Panel>
              ))}
            </div>
            <Pairs />
          </>
        )}
      </QueryView>
    </>
  );
}
