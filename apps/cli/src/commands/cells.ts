import type { ImportResult } from '@cellmos/report';
import { Command } from 'commander';
import { addStoreFlags, type StoreFlags, withStore } from '../data-folder.ts';
import { UsageError } from '../flags.ts';
import { addInventoryFlags, type InventoryFlags, readInventoryFile } from '../inventory-flags.ts';

type ImportFlags = InventoryFlags & StoreFlags & { replace?: boolean; json?: boolean };

function describe(result: ImportResult): string {
  const count = (name: Exclude<keyof ImportResult, 'encoding' | 'warnings'>): string =>
    result[name].toLocaleString('en');
  return (
    `Imported ${count('imported')} ${result.imported === 1 ? 'cell' : 'cells'}, ${count('positioned')} with a position: ` +
    `${count('added')} new, ${count('updated')} updated, ${count('removed')} removed.\n` +
    `The inventory has ${count('total')}, of which traffic has named ${count('seen')}.`
  );
}

async function importCells(path: string, flags: ImportFlags): Promise<void> {
  const { importInventory, InventoryError } = await import('@cellmos/report');
  const [file, reading] = await readInventoryFile(path, flags);
  const options = { ...reading, replace: flags.replace };
  const result = await withStore(flags, {
    creates: true,
    direct: (store) => importInventory(store.database, file, options),
    served: (ask) => ask<ImportResult>('inventory', options, file),
  }).catch((error: unknown) => {
    throw error instanceof InventoryError ? new UsageError(error.message) : error;
  });
  process.stdout.write(`${flags.json ? JSON.stringify(result) : describe(result)}\n`);
  for (const warning of result.warnings) process.stderr.write(`Warning: ${warning}\n`);
}

export function cellsCommand(): Command {
  const command = new Command('import')
    .description("import an operator's CSV or an OpenCelliD export")
    .argument('<file>', 'the list of cells, gzipped or not; - is standard input')
    .option('--replace', 'remove the cells that the file does not list')
    .option('--json', 'print JSON');
  addInventoryFlags(addStoreFlags(command)).action(importCells);
  return new Command('cells')
    .description("keep the cell inventory: each cell's name, site, region and position")
    .addCommand(command);
}
