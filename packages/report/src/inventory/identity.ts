// The ways in which a row can name its cell.
import { quoted, rowError } from './error.ts';
import { type Network, networkInRow, networkOf } from './network.ts';
import type { Row, Sheet } from './sheet.ts';

export type IdFormat = 'decimal' | 'hex';

export interface IdentityOptions {
  idFormat?: IdFormat;
  gnbIdBits?: number;
}

export interface Identity {
  network: Network | undefined;
  /** What follows MCC-MNC in a cell id. */
  id: string;
  /** The column "cell" held a name, and another column the id. */
  label?: string;
}

// TS 36.413, 9.2.1.38 and TS 38.413, 9.3.1.7.
const ECI_BITS = 28;
const NCI_BITS = 36;
const ENB_BITS = 20;
const SECTORS_PER_ENB = 2 ** (ECI_BITS - ENB_BITS);

const GLOBAL_ID = /^(\d{1,3})[-_:/](\d{1,3})[-_:/](\d+)(?:[-_:/](\d+))?$/;
const STATION_AND_SECTOR = /^(\d+)[-_:/](\d+)$/;
const SCIENTIFIC = /^\d[.,]?\d*e\+\d+$|^\d[.,]\d+e\d+$/i;
const MARKED_HEX = /^0x([\da-f]+)$/i;
const BARE_HEX = /^[\da-f]+$/i;

const isNr = (row: Row): boolean => /^(nr|5g)/i.test(row.get('radio'));
const isGsm = (row: Row): boolean => /^(gsm|2g)/i.test(row.get('radio'));

function looksLikeId(text: string): boolean {
  return /^\d[\d\s.,'’_:/-]*$/.test(text) || MARKED_HEX.test(text) || SCIENTIFIC.test(text);
}

export class IdentityReader {
  private readonly format: IdFormat;

  constructor(
    private readonly sheet: Sheet,
    private readonly options: IdentityOptions,
  ) {
    this.format = options.idFormat ?? (sheet.isOpenCellId ? 'decimal' : this.detectFormat());
  }

  read(row: Row): Identity {
    const cell = row.get('cell');
    const label = cell === this.idText(row) || looksLikeId(cell) ? undefined : cell;
    const text = GLOBAL_ID.test(cell) ? cell : this.idText(row);
    const [, mcc, mnc, first, second] = GLOBAL_ID.exec(text) ?? [];
    if (!mcc || !mnc || !first) {
      return { network: networkInRow(row), id: this.withinNetwork(row, text), label };
    }
    const network = networkOf(mcc, mnc);
    if (second === undefined) return { network, id: this.checked(row, Number(first), text), label };
    if (isGsm(row)) return { network, id: `${Number(first)}-${Number(second)}`, label };
    return { network, id: this.compose(row, Number(first), Number(second)), label };
  }

  /** The value that stands for the whole cell, if one does. */
  private idText(row: Row): string {
    const [id, cell] = [row.get('id'), row.get('cell')];
    if (id !== '' || row.get('hex') !== '') return id;
    const hasParts = (row.get('enb') || row.get('gnb')) !== '' && row.get('sector') !== '';
    return hasParts && !looksLikeId(cell) ? '' : cell;
  }

  /** Digits alone could be either base, so the whole column must agree on one. */
  private detectFormat(): IdFormat {
    const bare = this.sheet.rows
      .map((row) => ({ row: row.number, text: this.idText(row) }))
      .filter(({ text }) => BARE_HEX.test(text));
    const lettered = bare.filter(({ text }) => /\D/.test(text));
    const widths = new Set(lettered.map(({ text }) => text.length));
    const isHex =
      lettered.length > bare.length / 3 && bare.every(({ text }) => widths.has(text.length));
    if (isHex && (lettered.length > 1 || bare.length === 1)) return 'hex';
    const doubt = lettered[0] ?? bare.find(({ text }) => /^0(\d{6}|\d{8})$/.test(text));
    if (!doubt) return 'decimal';
    throw rowError(
      doubt.row,
      `the cell ${quoted(doubt.text)} leaves it unclear whether the ids are decimal or hexadecimal; ` +
        'correct it, or give --id-format decimal or --id-format hex',
    );
  }

  private withinNetwork(row: Row, text: string): string {
    const station = row.get('enb') || row.get('gnb');
    const hex = row.get('hex');
    if (text === '' && hex !== '')
      return this.checked(row, this.whole(row, 'cell', hex, 'hex'), hex);
    if (text === '') {
      const sector = row.get('sector');
      if (station === '') throw rowError(row.number, 'it names no cell');
      if (sector === '')
        throw rowError(row.number, `base station ${quoted(station)} has no sector`);
      return this.compose(
        row,
        this.whole(row, 'base station', station),
        this.whole(row, 'sector', sector),
      );
    }
    const parts = STATION_AND_SECTOR.exec(text);
    if (parts) return this.compose(row, Number(parts[1]), Number(parts[2]));

    const id = this.whole(row, 'cell', text, this.format);
    if (isGsm(row)) return `${this.whole(row, 'LAC', row.get('lac'))}-${id}`;
    if (!looksLikeId(station)) return this.checked(row, id, text);
    // Beside a base station's id, "cell id" is often the cell's number within it.
    const stationId = this.whole(row, 'base station', station);
    const nr = this.hasGnb(row);
    if (row.get('id') === '' && id < (nr ? 2 ** 14 : SECTORS_PER_ENB))
      return this.compose(row, stationId, id);
    if (!nr && id < 2 ** ECI_BITS && ![id, Math.floor(id / SECTORS_PER_ENB)].includes(stationId)) {
      const owner = Math.floor(id / SECTORS_PER_ENB);
      throw rowError(
        row.number,
        `the cell ${quoted(text)} is of eNB ${owner}, not of eNB ${stationId}`,
      );
    }
    return this.checked(row, id, text);
  }

  private hasGnb(row: Row): boolean {
    return isNr(row) || (row.get('gnb') !== '' && row.get('enb') === '');
  }

  private compose(row: Row, station: number, sector: number): string {
    const nr = this.hasGnb(row);
    const stationBits = nr ? this.options.gnbIdBits : ENB_BITS;
    if (stationBits === undefined) {
      throw rowError(
        row.number,
        'a gNB id has 22 to 32 bits, so give --gnb-id-bits or a column "nci"',
      );
    }
    const sectors = 2 ** ((nr ? NCI_BITS : ECI_BITS) - stationBits);
    if (station >= 2 ** stationBits) {
      throw rowError(
        row.number,
        `${nr ? 'gNB' : 'eNB'} ${station} does not fit in ${stationBits} bits`,
      );
    }
    if (sector >= sectors) throw rowError(row.number, `sector ${sector} is above ${sectors - 1}`);
    return this.checked(row, station * sectors + sector, `${station}-${sector}`);
  }

  private checked(row: Row, id: number, text: string): string {
    if (id > 0 && id < 2 ** NCI_BITS) return String(id);
    throw rowError(row.number, `the cell ${quoted(text)} is outside the range of an ECI or NCI`);
  }

  private whole(row: Row, what: string, text: string, format: IdFormat = 'decimal'): number {
    const hex = MARKED_HEX.exec(text)?.[1] ?? (format === 'hex' && BARE_HEX.test(text) ? text : '');
    if (hex !== '') return parseInt(hex, 16);
    if (SCIENTIFIC.test(text)) {
      throw rowError(
        row.number,
        `a spreadsheet has rounded the ${what} to ${quoted(text)}; format the column as text`,
      );
    }
    // One dot groups thousands only where the comma is the decimal mark: 411.100 may be a sector.
    const isGrouped =
      /^[1-9]\d{0,2}([\s,.'’]\d{3})+$/.test(text) &&
      (this.sheet.separator === ';' || !/^\d+\.\d+$/.test(text));
    const digits = isGrouped ? text.replace(/\D/g, '') : text.replace(/[.,]0{1,2}$/, '');
    if (format === 'decimal' && /^\d+$/.test(digits)) return Number(digits);
    const kind = format === 'hex' ? 'hexadecimal' : 'whole';
    throw rowError(row.number, `the ${what} ${quoted(text)} is not a ${kind} number`);
  }
}
