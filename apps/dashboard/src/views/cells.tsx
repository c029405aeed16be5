'use client';

import type { ReactNode } from 'react';
import { useCells } from '../api/queries.ts';
import { formatCount } from '../format/numbers.ts';
import { CellsTable, NoCells } from '../tables/cells-table.tsx';
import { Message } from '../ui/message.tsx';
import { RangeHeader } from '../ui/page-header.tsx';
import { Pager } from '../ui/pager.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { SearchBox } from '../ui/search-box.tsx';
import { usePaging } from '../url/paging.ts';
import { useChoice, useParam } from '../url/params.ts';

export function CellsView(): ReactNode {
  const sort = useChoice('sort', ['worst', 'busiest', 'cell']) ?? 'worst';
  const search = useParam('search');
  const paging = usePaging('page', 50);
  const query = useCells({ sort, search, limit: paging.limit, offset: paging.offset });
  const empty = search ? (
    <Message title="No cell matches">
      No cell with media in this range has “{search}” in its id.
    </Message>
  ) : (
    <NoCells />
  );
  return (
    <>
      <RangeHeader title="Cells" range={query.data?.range} />
      <Panel
        title={query.data ? formatCount(query.data.total, 'cell') : 'Cells'}
        actions={<SearchBox label="Search by cell id" param="search" maxLength={100} />}
      >
        <QueryView query={query}>
          {({ cells, total }) => (
            <div>
              {total === 0 ? empty : <CellsTable cells={cells} sort={sort} />}
              <Pager paging={paging} total={total} />
            </div>
          )}
        </QueryView>
      </Panel>
    </>
  );
}
