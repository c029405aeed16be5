import { createReadStream } from 'node:fs';
import type { ImportOptions, ImportResult } from '@cellmos/report';
import { Command, Option } from 'commander';
import { addStoreFlags, type StoreFlags, withStore } from '../data-folder.ts';
import { fileError } from '../file-error.ts';
import { integerIn, UsageError } from '../flags.ts';

export type InventoryFlags = Pick<ImportOptions, 'encoding' | 'plmn' | 'idFormat' | 'gnbIdBits'>;
type ImportFlags = InventoryFlags & StoreFlags & { replace?: boolean; json?: boolean };

export function addInventoryFlags(command: Command): Command {
  return command
    .option('--encoding <name>', "the inventory's code page, such as cp949 or windows-1252")
    .option('--plmn <mcc-mnc>', 'the network of rows that name none; other networks are left out')
    .addOption(
      new Option('--id-format <base>', 'how cell ids are written, where that is unclear').choices([
        'decimal',
        'hex',
      ]),
    )
    .option(
      '--gnb-id-bits <n>',
      'the length of a gNB id, for rows of gNB and sector',
      integerIn(22, 32),
    );
}

/** The file, or standard input for "-", and the options for importing it. */
export async function readInventoryFile(
  path: string,
  { encoding, plmn, idFormat, gnbIdBits }: InventoryFlags,
): Promise<[Buffer<ArrayBuffer>, ImportOptions]> {
  const { MAX_FILE_BYTES, TOO_LARGE } = await import('@cellmos/report');
  const name = path === '-' ? 'standard input' : path.slice(-255);
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const chunk of (path === '-'
      ? process.stdin
      : createReadStream(path)) as AsyncIterable<Buffer>) {
      bytes += chunk.length;
      if (bytes > MAX_FILE_BYTES) throw new Error(TOO_LARGE);
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError('read', name, error);
  }
  return [Buffer.concat(chunks), { name, encoding, plmn, idFormat, gnbIdBits }];
}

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
