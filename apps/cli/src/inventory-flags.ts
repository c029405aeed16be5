import type { ImportOptions } from '@cellmos/report';
import { Option, type Command } from 'commander';
import { inputName, readBytes } from './files.ts';
import { integerIn } from './flags.ts';

/** The API takes no longer a name. */
const MAX_NAME_CHARACTERS = 255;

export type InventoryFlags = Pick<ImportOptions, 'encoding' | 'plmn' | 'idFormat' | 'gnbIdBits'>;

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
  const { MAX_FILE_BYTES } = await import('@cellmos/report');
  const name = inputName(path).slice(-MAX_NAME_CHARACTERS);
  return [await readBytes(path, MAX_FILE_BYTES), { name, encoding, plmn, idFormat, gnbIdBits }];
}
