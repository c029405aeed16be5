'use client';

import type { ReactNode } from 'react';
import { useMobility } from '../api/queries.ts';
import { useInventory } from '../inventory/inventory.tsx';
import { ReportButton } from '../panels/report-button.tsx';
import { Facts } from '../ui/facts.tsx';
import { RangeHeader } from '../ui/page-header.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { SearchBox } from '../ui/search-box.tsx';
import { setParams, useChoice, useParam } from '../url/params.ts';

const SCOPES = ['region', 'site', 'cell'] as const;
const FORMATS = [
  {
    format: 'html',
    label: 'Printable page',
    note: 'One HTML file with charts, causes and the worst 1,000 cells. It needs no network',
  },
  { format: 'csv', label: 'CSV', note: 'A row for each cell, for a spreadsheet' },
  { format: 'json', label: 'JSON', note: 'The same figures, for a script' },
  { format: 'table', label: 'Text', note: 'A plain table, for a ticket or an e-mail' },
];

function ReportForm(): ReactNode {
  const scope = useChoice('scope', SCOPES);
  const name = useParam('name');
  const inventory = [...useInventory().values()];
  const known = scope
    ? inventory.flatMap((entry) =>
        scope === 'cell' ? (entry.name ?? entry.cell) : (entry[scope] ?? []),
      )
    : [];
  const covers = (
    <span className="inline">
      <select
        className="control"
        aria-label="Scope"
        value={scope ?? ''}
        onChange={({ target }) => setParams({ scope: target.value, name: null })}
      >
        <option value="">The whole network</option>
        {SCOPES.map((one) => (
          <option key={one} value={one}>
            A {one}
          </option>
        ))}
      </select>
      {scope && (
        <SearchBox
          key={scope}
          label={`Name of the ${scope}`}
          param="name"
          maxLength={200}
          suggestions={known}
        />
      )}
      {scope && scope !== 'cell' && known.length === 0 && (
        <span className="muted">The cell inventory names no {scope}s.</span>
      )}
    </span>
  );
  const downloads = FORMATS.map(({ format, label, note }) => (
    <div key={format} className="download">
      <ReportButton values={{ format, ...(scope && { [scope]: name }) }} disabled={scope && !name}>
        {label}
      </ReportButton>
      <span className="muted">{note}</span>
    </div>
  ));
  return (
    <Panel title="Voice quality report" note="For the time range above, with the worst cells first">
      <div className="form">
        <Facts facts={{ Covers: covers, Download: downloads }} />
      </div>
    </Panel>
  );
}

export function ReportsView(): ReactNode {
  // The lightest answer that states the range.
  const query = useMobility();
  return (
    <>
      <RangeHeader title="Reports" range={query.data?.range} />
      <QueryView query={query}>{() => <ReportForm />}</QueryView>
    </>
  );
}
