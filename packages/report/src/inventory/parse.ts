import { isIP } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import type { NewInventoryCell } from '@cellmos/store';
import { decode } from './decode.ts';
import { InventoryError, quoted, rowError } from './error.ts';
import { addressIn, azimuthIn, positionIn, textIn } from './fields.ts';
import { type IdentityOptions, IdentityReader } from './identity.ts';
import { type Network, plmnOption } from './network.ts';
import { readSheet, type Row } from './sheet.ts';

const MAX_CELLS = 500_000;

export interface InventoryOptions extends IdentityOptions {
  encoding?: string;
  /** The network of rows that name none. Rows of other networks are left out. */
  plmn?: string;
  /** Each MCC-MNC that traffic has named. A single one serves for rows that name none. */
  seenNetworks?: string[];
}

export interface Inventory {
  cells: NewInventoryCell[];
  encoding: string;
  warnings: string[];
}

interface Entry {
  row: Row;
  cell: NewInventoryCell;
}

/** Counts the rows that each remark applies to. */
class Remarks {
  private readonly rows = new Map<string, { first: number; count: number }>();

  add(remark: string, row: Row): void {
    const { first = row.number, count = 0 } = this.rows.get(remark) ?? {};
    this.rows.set(remark, { first, count: count + 1 });
  }

  get lines(): string[] {
    return [...this.rows].map(([remark, { first, count }]) => {
      const more = count > 1 ? ` and ${(count - 1).toLocaleString('en')} more` : '';
      return `Row ${first}${more}: ${remark}.`;
    });
  }
}

/** OpenCelliD is gathered by the public, and lists a cell once for each area it was heard in. */
function isBetterSighting(row: Row, other: Row): boolean {
  const carriesVolte = (of: Row): number => Number(/^(lte|nr)$/i.test(of.get('radio')));
  const samples = (of: Row): number => Number(of.get('samples'));
  return (carriesVolte(row) - carriesVolte(other) || samples(row) - samples(other)) > 0;
}

function isUnusableSighting(row: Row): boolean {
  const id = Number(row.get('cell'));
  return /^(cdma|nbiot)$/i.test(row.get('radio')) || id <= 0 || id >= 2 ** 36;
}

/** Reads the whole file, or throws an `InventoryError`. */
export function parseInventory(file: Buffer, options: InventoryOptions = {}): Inventory {
  const wanted = options.plmn === undefined ? undefined : plmnOption(options.plmn);
  const { text, encoding, warnings } = decode(file, options.encoding);
  const sheet = readSheet(text);
  const identities = new IdentityReader(sheet, options);
  // A column titled "address" may hold the street.
  const hasAddresses = sheet.rows.some((row) => isIP(row.get('address')) !== 0);
  const remarks = new Remarks();
  for (const row of sheet.trimmings) remarks.add('left out, as a total or a row of units', row);

  function networkFor(row: Row, named: Network | undefined): Network | undefined {
    if (wanted)
      return !named || named.some((plmn) => plmn && wanted.includes(plmn)) ? wanted : undefined;
    if (named) return named;
    const [seen, another] = options.seenNetworks ?? [];
    if (seen === undefined || another !== undefined) {
      throw rowError(
        row.number,
        'it names no network; add the columns "mcc" and "mnc", or give --plmn MCC-MNC',
      );
    }
    remarks.add(`no network is named, so the only one in traffic, ${seen}, was taken`, row);
    return [seen];
  }

  function cellIn(row: Row): NewInventoryCell | undefined {
    if (sheet.isOpenCellId && isUnusableSighting(row)) {
      return void remarks.add('left out, as not a cell that a call can name', row);
    }
    const { id, label, network: named } = identities.read(row);
    const [plmn, otherPlmn] = networkFor(row, named) ?? [];
    if (!plmn) return void remarks.add(`left out, as not of network ${options.plmn}`, row);
    if (!hasAddresses && row.get('address'))
      remarks.add('the address is not an IP address, and was not read', row);
    return {
      cell: `${plmn}-${id}`,
      ...(otherPlmn && { otherCell: `${otherPlmn}-${id}` }),
      name: textIn(row, 'name', label),
      site: textIn(row, 'site'),
      region: textIn(row, 'region'),
      ...positionIn(row),
      azimuthDegrees: azimuthIn(row),
      address: hasAddresses ? addressIn(row) : null,
    };
  }

  const entries = new Map<string, Entry>();
  for (const row of sheet.rows) {
    const cell = cellIn(row);
    if (!cell) continue;
    const earlier = entries.get(cell.cell);
    if (!earlier) {
      entries.set(cell.cell, { row, cell });
    } else if (sheet.isOpenCellId) {
      remarks.add('a cell is listed again, and its entry with the most samples was kept', row);
      if (isBetterSighting(row, earlier.row)) entries.set(cell.cell, { row, cell });
    } else if (isDeepStrictEqual({ ...earlier.cell, otherCell: '' }, { ...cell, otherCell: '' })) {
      remarks.add('the same as an earlier row', row);
    } else {
      throw rowError(
        row.number,
        `cell ${cell.cell} is also in row ${earlier.row.number}, with other values`,
      );
    }
    if (entries.size > MAX_CELLS) {
      throw rowError(
        row.number,
        `a file may list ${MAX_CELLS.toLocaleString('en')} cells; choose a network with --plmn`,
      );
    }
  }
  if (entries.size === 0) {
    throw new InventoryError(`it lists no cells${wanted ? ` of network ${options.plmn}` : ''}`);
  }
  const unread = sheet.unread.slice(0, 20).map(quoted).join(', ');
  return {
    cells: [...entries.values()].map(({ cell }) => cell),
    encoding,
    warnings: [
      ...warnings,
      ...(unread ? [`Columns that were not read: ${unread}.`] : []),
      ...remarks.lines,
    ],
  };
}
