import { type Columns, selectList } from '../sums.ts';

export interface Replacement {
  table: string;
  /** The table's whole sorting key, which is all that a withdrawn row holds. */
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
  const names = Object.keys(columns);
  // USING would give a withdrawn row the first name of an enum, in place of its own.
  const values = names.map((name) =>
    key.includes(name) ? `if(arises, fresh.${name}, stored.${name})` : name,
  );
  return `
    INSERT INTO ${table} (${names.join(', ')}, gone, version)
    SELECT ${values.join(', ')}, NOT arises, {version:UInt64}
    FROM (SELECT ${selectList(columns)}, materialize(1) AS arises ${from}) AS fresh
    FULL JOIN (SELECT ${key.join(', ')} FROM ${table} FINAL WHERE ${scope}) AS stored
    ON ${key.map((name) => `fresh.${name} = stored.${name}`).join(' AND ')}
    SETTINGS join_algorithm = 'hash', query_plan_join_swap_table = 0`;
}
