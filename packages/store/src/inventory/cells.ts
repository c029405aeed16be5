import type { Database } from '../database.ts';

/** Null is "not known". */
export interface InventoryCell {
  /** MCC-MNC-decimal cell id. */
  cell: string;
  name: string | null;
  site: string | null;
  region: string | null;
  latitude: number | null;
  longitude: number | null;
  azimuthDegrees: number | null;
  /** The base station's end of its GTP-U tunnels. */
  address: string | null;
}

export interface NewInventoryCell extends InventoryCell {
  /** The id with the other length of MNC, where the source leaves that open. */
  otherCell?: string;
}

/** What a save did. `total` and `seen` are of the whole inventory after it. */
export interface InventoryChange {
  added: number;
  updated: number;
  removed: number;
  total: number;
  /** The cells that traffic has named. */
  seen: number;
}

export async function countInventory(database: Database): Promise<number> {
  const [row] = await database.select<{ cells: number }>('SELECT count() AS cells FROM inventory');
  return row?.cells ?? 0;
}

export function listInventory(database: Database): Promise<InventoryCell[]> {
  return database.select('SELECT * FROM inventory ORDER BY cell');
}

/**
 * Adds cells, or replaces their rows. With `replace`, every other cell is removed. It is one
 * insert, so a failure leaves the inventory as it was.
 */
export async function saveInventory(
  database: Database,
  cells: readonly NewInventoryCell[],
  { replace = false } = {},
): Promise<InventoryChange> {
  const held = await database.select<{ cell: string }>('SELECT cell FROM inventory_cells FINAL');
  const [latest] = await database.select<{ version: number }>(
    'SELECT max(version) AS version FROM inventory_cells',
  );
  const version = Math.max(Date.now(), (latest?.version ?? 0) + 1);
  const given = new Set(cells.map(({ cell }) => cell));
  const gone = replace ? held.filter(({ cell }) => !given.has(cell)) : [];
  await database.insert('inventory_cells', [
    ...cells.map((cell) => JSON.stringify({ ...cell, version, gone: 0 })),
    ...gone.map(({ cell }) => JSON.stringify({ cell, version, gone: 1 })),
  ]);

  const updated = held.filter(({ cell }) => given.has(cell)).length;
  const [after] = await database.select<{ total: number; seen: number }>(
    `SELECT count() AS total, countIf(cell IN (SELECT cell FROM cell_calls)) AS seen
     FROM inventory`,
  );
  return {
    added: given.size - updated,
    updated,
    removed: gone.length,
    total: 0,
    seen: 0,
    ...after,
  };
}

/** Each MCC-MNC that traffic has named. */
export async function seenNetworks(database: Database): Promise<string[]> {
  const rows = await database.select<{ plmn: string }>(
    "SELECT DISTINCT plmn FROM networks WHERE plmn != '' ORDER BY plmn",
  );
  return rows.map(({ plmn }) => plmn);
}
