import type { ReactNode } from 'react';
import { setParams } from '../url/params.ts';
import { Value, type Reason } from './missing.tsx';

export interface Column<Row> {
  header: string;
  /** What the column means. */
  hint?: string;
  numeric?: boolean;
  /** The `sort` parameter that orders by this column, and which way that goes. */
  sort?: { key: string; order: 'ascending' | 'descending' };
  cell: (row: Row) => ReactNode;
}

export interface ColumnGroup<Row> {
  header?: string;
  columns: Column<Row>[];
  /** One reason that stands for all the group's cells in a row. */
  missing?: (row: Row) => Reason | null;
}

interface Props<Row> {
  label: string;
  /** The first column of the first group names the row. */
  groups: ColumnGroup<Row>[];
  rows: Row[];
  rowKey: (row: Row) => string;
  /** The current order. Without it the headers do not sort. */
  sort?: string;
  /** Whether that order is turned round. Without it, it cannot be. */
  reverse?: boolean;
}

const OPPOSITES = { ascending: 'descending', descending: 'ascending' } as const;

function cellClass(index: number, numeric?: boolean): string {
  return `${index === 0 ? 'group-start' : ''} ${numeric ? 'numeric' : ''}`;
}

function headerCell<Row>(
  column: Column<Row>,
  index: number,
  current?: string,
  reverse?: boolean,
): ReactNode {
  const sort = current === undefined ? undefined : column.sort;
  const isCurrent = sort !== undefined && sort.key === current;
  const next = { reverse: isCurrent && reverse === false ? 'true' : null, page: null };
  return (
    <th
      key={column.header}
      scope="col"
      className={cellClass(index, column.numeric)}
      title={column.hint}
      aria-sort={isCurrent ? (reverse ? OPPOSITES[sort.order] : sort.order) : undefined}
    >
      {sort ? (
        <button type="button" onClick={() => setParams({ sort: sort.key, ...next })}>
          {column.header}
        </button>
      ) : (
        column.header
      )}
    </th>
  );
}

function groupCells<Row>(group: ColumnGroup<Row>, row: Row, groupIndex: number): ReactNode {
  const reason = group.missing?.(row);
  if (reason) {
    return (
      <td key={groupIndex} className="group-start spanning" colSpan={group.columns.length}>
        <Value of={reason} />
      </td>
    );
  }
  return group.columns.map(({ header, numeric, cell }, index) => {
    const Cell = groupIndex === 0 && index === 0 ? 'th' : 'td';
    return (
      <Cell
        key={header}
        scope={Cell === 'th' ? 'row' : undefined}
        className={cellClass(index, numeric)}
      >
        {cell(row)}
      </Cell>
    );
  });
}

export function Table<Row>({ label, groups, rows, rowKey, sort, reverse }: Props<Row>): ReactNode {
  return (
    <div className="table-scroll">
      <table aria-label={label}>
        <thead>
          {groups.some((group) => group.header) && (
            <tr className="group-headers">
              {groups.map(({ header, columns }, index) => {
                const Cell = header ? 'th' : 'td';
                return (
                  <Cell key={index} className="group-start" colSpan={columns.length}>
                    {header}
                  </Cell>
                );
              })}
            </tr>
          )}
          <tr>
            {groups.map(({ columns }) =>
              columns.map((column, i) => headerCell(column, i, sort, reverse)),
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={rowKey(row)}>{groups.map((group, i) => groupCells(group, row, i))}</tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
