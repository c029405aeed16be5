'use client';

import type { ReactNode } from 'react';
import { useCalls } from '../api/queries.ts';
import { FAULT_LABELS, isPseudonym } from '../format/labels.ts';
import { formatCount } from '../format/numbers.ts';
import { useInventory } from '../inventory/inventory.tsx';
import { CallsTable } from '../tables/calls-table.tsx';
import { Message } from '../ui/message.tsx';
import { RangeHeader } from '../ui/page-header.tsx';
import { Pager } from '../ui/pager.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { SearchBox } from '../ui/search-box.tsx';
import { usePaging } from '../url/paging.ts';
import { setParams, useChoice, useParam } from '../url/params.ts';
import { UnclaimedStreams } from './unclaimed-streams.tsx';

function Filters({ fault = '' }: { fault?: string }): ReactNode {
  const names = [...useInventory().values()].map(({ name, cell }) => name ?? cell);
  return (
    <>
      <select
        className="control"
        aria-label="Fault"
        value={fault}
        onChange={({ target }) => setParams({ fault: target.value, page: null })}
      >
        <option value="">With or without faults</option>
        {Object.entries(FAULT_LABELS).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <SearchBox label="Cell id or name" param="cell" maxLength={100} suggestions={names} />
      <SearchBox label="Search by Call-ID or subscriber" param="search" maxLength={300} />
    </>
  );
}

export function CallsView(): ReactNode {
  const sort = useChoice('sort', ['newest', 'worst']) ?? 'newest';
  const fault = useChoice('fault', Object.keys(FAULT_LABELS));
  const search = useParam('search');
  const typed = useParam('cell');
  const named = [...useInventory().values()].find(
    ({ name }) => name?.toLowerCase() === typed.toLowerCase(),
  );
  const cell = named?.cell ?? typed;
  const paging = usePaging('page', 50);
  const query = useCalls({ sort, fault, search, cell, limit: paging.limit, offset: paging.offset });
  const filtered = Boolean(fault || search || cell);
  const empty = filtered ? (
    <Message title="No call matches">
      Remove a filter, or widen the time range.
      {search && ' Where identities are pseudonyms, a number must be typed whole.'}
    </Message>
  ) : (
    <Message title="No calls in this range">
      Calls are read from SIP, and none was seen. Media without it is listed as streams.
    </Message>
  );
  return (
    <>
      <RangeHeader title="Calls" range={query.data?.range} />
      <Panel
        title={query.data ? formatCount(query.data.total, 'call') : 'Calls'}
        actions={<Filters fault={fault} />}
      >
        <QueryView query={query}>
          {({ calls, total }) => (
            <div>
              {calls.some(({ caller, callee }) =>
                isPseudonym(caller.identity ?? callee.identity),
              ) && (
                <p className="panel-text muted">
                  Names that begin “anon-” are pseudonyms: the probe replaces each subscriber&apos;s
                  number with a keyed hash. Search for a whole number to find its calls.
                </p>
              )}
              {total === 0 ? empty : <CallsTable calls={calls} sort={sort} />}
              <Pager paging={paging} total={total} />
            </div>
          )}
        </QueryView>
      </Panel>
      {!filtered && <UnclaimedStreams />}
    </>
  );
}
