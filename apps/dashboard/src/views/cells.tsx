'use client';

import type { ReactNode } from 'react';
import { useCells, useDiagnoses } from '../api/queries.ts';
import { formatCount } from '../format/numbers.ts';
import { CELL_SORTS, CellsTable, NoCells } from '../tables/cells-table.tsx';
import { Message } from '../ui/message.tsx';
import { RangeHeader } from '../ui/page-header.tsx';
import { Pager } from '../ui/pager.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { SearchBox } from '../ui/search-box.tsx';
import { usePaging } from '../url/paging.ts';
import { useChoice, useParam, useReverse } from '../url/params.ts';

const CAUSES_NAMED = 200;

export function CellsView(): ReactNode {
  const sort = useChoice('sort', CELL_SORTS) ?? 'worst';
  const reverse = useReverse();
  const diagnoses = useDiagnoses(CAUSES_NAMED).data;
  const search = useParam('search');
  const paging = usePaging('page', 50);
  const query = useCells({ sort, reverse, search, limit: paging.limit, offset: paging.offset });
  const empty = search ? (
    <Message title="No cell matches">
      No cell with calls in this range has “{search}” in its id, name, site or region.
    </Message>
  ) : (
    <NoCells />
  );
  return (
    <>
      <RangeHeader title="Cells" range={query.data?.range} />
      <Panel
        title={query.data ? formatCount(query.data.total, 'cell') : 'Cells'}
        actions={
          <SearchBox label="Search by id, name, site or region" param="search" maxLength={100} />
        }
      >
        <QueryView query={query}>
          {({ cells, total }) => (
            <div>
              {total === 0 ? (
                empty
              ) : (
                <CellsTable cells={cells} diagnoses={diagnoses} sort={sort} reverse={reverse} />
              )}
              <Pager paging={paging} total={total} />
            </div>
          )}
        </QueryView>
      </Panel>
    </>
  );
}
