import type { ReactNode } from 'react';
import { useStreams } from '../api/queries.ts';
import { formatCount } from '../format/numbers.ts';
import { StreamsTable } from '../tables/streams-table.tsx';
import { Pager } from '../ui/pager.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { usePaging } from '../url/paging.ts';

/** Media that no call claims, which is all there is when SIP is missing or encrypted. */
export function UnclaimedStreams(): ReactNode {
  const paging = usePaging('streamPage', 10);
  const query = useStreams({ limit: paging.limit, offset: paging.offset });
  if (query.isPending || query.data?.total === 0) return null;
  return (
    <Panel
      title="Streams without a call"
      note={
        query.data &&
        `${formatCount(query.data.total, 'stream')} that no signalling claims, worst first`
      }
    >
      <QueryView query={query}>
        {({ streams, total }) => (
          <div>
            <StreamsTable streams={streams} inCall={false} />
            <Pager paging={paging} total={total} />
          </div>
        )}
      </QueryView>
    </Panel>
  );
}
