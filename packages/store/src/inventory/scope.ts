import type { Database } from '../database.ts';
import type { Condition } from '../queries/range.ts';

export type Place = 'cell' | 'site' | 'region';

/** The cells that a report covers. A cell's `name` is its id. */
export type Scope = { kind: 'network' } | { kind: Place; name: string };

/** A condition on a column `cell`. */
export function inScope(scope: Scope): Condition {
  if (scope.kind === 'network') return { sql: "cell != ''", bindings: {} };
  const sql =
    scope.kind === 'cell'
      ? 'cell = {place:String}'
      : `cell IN (SELECT cell FROM inventory WHERE ${scope.kind} = {place:String})`;
  return { sql, bindings: { place: scope.name } };
}

/** The cell ids, sites or regions that `text` may mean: those it spells exactly, or in any case. */
export async function findPlaces(database: Database, kind: Place, text: string): Promise<string[]> {
  const [found, called] = kind === 'cell' ? ['cell', 'name'] : [kind, kind];
  const sources = [
    ...(kind === 'cell'
      ? [
          'inventory WHERE cell = {text:String}',
          'cell_calls WHERE cell = {text:String}',
          'periods WHERE periodUs = 86400000000 AND cell = {text:String}',
        ]
      : []),
    `inventory WHERE ${called} = {text:String}`,
    `inventory WHERE lowerUTF8(${called}) = lowerUTF8({text:String})`,
  ];
  for (const [index, source] of sources.entries()) {
    // An id matches only itself, so the first row settles it.
    const limit = index < sources.length - 2 ? 1 : 5;
    const rows = await database.select<{ place: string }>(
      `SELECT DISTINCT ${found} AS place FROM ${source} LIMIT {limit:UInt8}`,
      { text: text.normalize('NFC'), limit },
    );
    if (rows.length > 0) return rows.map(({ place }) => place).sort();
  }
  return [];
}
