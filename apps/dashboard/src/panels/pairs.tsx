import type { NeighbourPair } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { usePairs } from '../api/queries.ts';
import { formatCount, formatDuration, formatNumber, formatPercent } from '../format/numbers.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { REASONS } from '../quality/reasons.ts';
import { Badge } from '../ui/badge.tsx';
import { Message } from '../ui/message.tsx';
import { reading, Value } from '../ui/missing.tsx';
import { Pager } from '../ui/pager.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { Table, type Column } from '../ui/table.tsx';
import { usePaging } from '../url/paging.ts';
import { useChoice, useReverse } from '../url/params.ts';

/** A gap this long takes a whole syllable or more. */
const LONG_GAP_MS = 300;
const NO_WINDOW = { label: 'No media', detail: 'No scored window holds one of these changes.' };

const most = (key: string): Column<NeighbourPair>['sort'] => ({ key, order: 'descending' });

const COLUMNS: Column<NeighbourPair>[] = [
  { header: 'From', cell: (pair) => <CellLink cell={pair.from} /> },
  { header: 'To', cell: (pair) => <CellLink cell={pair.to} /> },
  {
    header: 'Handovers',
    numeric: true,
    sort: most('count'),
    cell: (pair) => formatNumber(pair.handovers),
  },
  {
    header: 'Speech gap',
    hint: 'The mean, over the handovers where it could be measured',
    numeric: true,
    sort: most('gap'),
    cell: ({ gapMs }) => {
      const gap = <Value of={reading(gapMs, formatDuration, REASONS.noGap)} />;
      return (gapMs ?? 0) >= LONG_GAP_MS ? <Badge tone="bad">{gap}</Badge> : gap;
    },
  },
  {
    header: 'Loss',
    hint: 'In the windows that hold the change, both directions together',
    numeric: true,
    sort: most('loss'),
    cell: (pair) => <Value of={reading(pair.lossPercent, formatPercent, NO_WINDOW)} />,
  },
  {
    header: 'Ping-pong',
    hint: 'The share after which the handset was back within 10 s',
    numeric: true,
    sort: most('ping-pong'),
    cell: (pair) => <Value of={reading(pair.pingPongPercent, formatPercent, NO_WINDOW)} />,
  },
];

/** The network's neighbour pairs, or those of one cell. */
export function Pairs({ cell }: { cell?: string }): ReactNode {
  const sort = useChoice('sort', ['gap', 'count', 'loss', 'ping-pong']) ?? 'gap';
  const reverse = useReverse();
  const paging = usePaging('page', cell ? 8 : 25);
  const query = usePairs({ cell, sort, reverse, limit: paging.limit, offset: paging.offset });
  return (
    <Panel
      title={cell ? 'Neighbours' : 'Neighbour pairs'}
      note={query.data?.total ? formatCount(query.data.total, 'pair') : null}
    >
      <QueryView query={query}>
        {({ pairs, total }) => (
          <div>
            {total === 0 ? (
              <Message title="No handovers">
                No call in this range moved between two known cells{cell && ', to or from this one'}
                .
              </Message>
            ) : (
              <Table
                label="Neighbour pairs"
                groups={[{ columns: COLUMNS }]}
                rows={pairs}
                rowKey={(pair) => `${pair.from} ${pair.to}`}
                sort={sort}
                reverse={reverse}
              />
            )}
            <Pager paging={paging} total={total} />
          </div>
        )}
      </QueryView>
    </Panel>
  );
}
