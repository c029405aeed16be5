import { type Database, type InventoryChange, saveInventory, seenNetworks } from '@cellmos/store';
import { InventoryError } from './error.ts';
import { type InventoryOptions, parseInventory } from './parse.ts';

export interface ImportOptions extends Omit<InventoryOptions, 'seenNetworks'> {
  /** The file's name, for messages. */
  name?: string;
  /** Removes the cells that the file does not list. */
  replace?: boolean;
}

export interface ImportResult extends InventoryChange {
  imported: number;
  positioned: number;
  encoding: string;
  warnings: string[];
}

/** Saves every cell of the file, or throws an `InventoryError` and saves none. */
export async function importInventory(
  database: Database,
  file: Buffer,
  options: ImportOptions = {},
): Promise<ImportResult> {
  const networks = await seenNetworks(database);
  try {
    const { cells, encoding, warnings } = parseInventory(file, {
      ...options,
      seenNetworks: networks,
    });
    const change = await saveInventory(database, cells, options);
    if (change.seen === 0 && networks.length > 0) {
      warnings.push(
        `No cell of the inventory has been seen in traffic, which is of ${networks.slice(0, 5).join(', ')}. ` +
          `The file's first cell was read as ${cells[0]?.cell}.`,
      );
    }
    const positioned = cells.filter(({ latitude }) => latitude !== null).length;
    return { imported: cells.length, positioned, ...change, encoding, warnings };
  } catch (error) {
    if (!(error instanceof InventoryError)) throw error;
    throw new InventoryError(`${options.name ?? 'the file'}: ${error.message}`, { cause: error });
  }
}
