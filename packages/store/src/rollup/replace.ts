import { type Columns, selectList } from '../sums.ts';

export interface Replacement {
  table: string;
  /** The table's sorting key. */
  key: string[];
  /** The rows of the table that are being computed afresh. */
  scope: string;
  columns: Columns;
  /** The fresh rows' query, from FROM onwards. */
  from: string;
}

/**
 * One insert that makes the rows in scope equal to the fresh ones, withdrawing any that no longer
 * arise. Running it twice changes nothing. The statement must bind `version`.
 */
export function replaceRows({ table, key, scope, columns, from }: Replacement): string {
  const names = Object.keys(columns).join(', ');
  return `
    INSERT INTO ${table} (${names}, gone, version)
    SELECT *, {version:UInt64} FROM (
      SELECT ${selectList(columns)}, 0 AS withdrawn ${from}
      UNION ALL
      SELECT ${names}, 1 AS withdrawn FROM ${table} FINAL WHERE ${scope})
    ORDER BY withdrawn LIMIT 1 BY ${key.join(', ')}`;
}
