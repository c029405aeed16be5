// From text to rows of named fields: the separator, the header, and the rows that are not data.
import { CsvError, type Options, parse } from 'csv-parse/sync';
import {
  type Columns,
  columnsOf,
  type Field,
  headerScore,
  normalise,
  OPENCELLID_COLUMNS,
} from './columns.ts';
import { InventoryError, quoted, rowError } from './error.ts';

const SEPARATORS = [',', ';', '\t', '|'];
const MAX_TITLE_ROWS = 50;
const HEAD_LENGTH = 1 << 16;
const OPENCELLID_ROW = /^(gsm|umts|lte|nr|cdma|nbiot)(,\d+){4},/;
const OPENCELLID_WIDTH = 14;
const TOTAL = /^((grand )?total|summe?|합계|총계)(:.*)?$|^\(?\d+ (rows|cells)\b/i;
const UNIT = /^[([]?(-+|°|deg|degrees|m|km|s|dbm?|text)[)\]]?$/i;
const PROSE: Field[] = ['name', 'site', 'region'];

export interface Row {
  /** As a spreadsheet numbers it. */
  number: number;
  /** Trimmed, and empty where the file has no such column. */
  get(field: Field): string;
}

export interface Sheet {
  rows: Row[];
  separator: string;
  isOpenCellId: boolean;
  /** The titles of the columns that are not read. */
  unread: string[];
  /** Rows of totals or units. */
  trimmings: Row[];
}

interface Header {
  separator: string;
  index: number;
  score: number;
}

function records(text: string, separator: string, more: Options = {}): string[][] {
  return parse(text, {
    delimiter: separator,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    ...more,
  });
}

/** Undoes what keeps a spreadsheet from reading a value as a number: ="001" and '001. */
function clean(value = ''): string {
  return value
    .replace(/[\u200b\ufeff]/g, '')
    .trim()
    .replace(/^="(.*)"$|^'(\d[\da-f]*)$/i, '$1$2');
}

const joined = (record: string[]): string => record.map(clean).join(',').toLowerCase();

function isOpenCellIdRow(record: string[]): boolean {
  return record.length >= OPENCELLID_WIDTH && OPENCELLID_ROW.test(joined(record));
}

/** Its "area" is the LAC or TAC, which in an operator's file it seldom is. */
function openCellIdColumns(titles: string[]): Columns | undefined {
  const at = (title: string): number => titles.map(normalise).indexOf(title);
  const isExport = ['net', 'area', 'cell', 'samples'].every((title) => at(title) >= 0);
  return isExport ? { lac: at('area'), samples: at('samples') } : undefined;
}

/** A sum below the cells, or the units below the titles. */
function isTrimming(values: string[]): boolean {
  const filled = values.filter(Boolean);
  return TOTAL.test(filled[0] ?? '') || filled.every((value) => UNIT.test(value));
}

/** The row and the separator that give the most known titles. */
function findHeader(text: string): Header {
  let best: Header | undefined;
  for (const separator of SEPARATORS) {
    const head = records(text.slice(0, HEAD_LENGTH), separator, {
      to: MAX_TITLE_ROWS,
      skip_records_with_error: true,
    });
    for (const [index, record] of head.entries()) {
      const score = !best && isOpenCellIdRow(record) ? OPENCELLID_WIDTH : headerScore(record);
      if (score > (best?.score ?? 0)) best = { separator, index, score };
    }
  }
  if (best) return best;
  const lines = text.slice(0, HEAD_LENGTH).split(/\r\n|\r|\n/);
  const first = lines.findIndex((line) => line.trim() !== '');
  if (first < 0) throw new InventoryError('it is empty');
  throw rowError(
    first + 1,
    `no column identifies the cell in ${quoted(lines[first] ?? '')} or below it; ` +
      'title one "cell", "eci", "nci" or "eci hex", or two "enb" and "sector"',
  );
}

function allRecords(text: string, separator: string): string[][] {
  try {
    return records(text, separator);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const unclosed = error.code === 'CSV_QUOTE_NOT_CLOSED';
    throw rowError(Number(error.records) + 1, unclosed ? 'a quote is never closed' : error.message);
  }
}

function rowOf(number: number, values: string[], columns: Columns, ids: number[]): Row {
  return {
    number,
    get(field) {
      const value =
        field === 'id'
          ? ids.map((index) => values[index]).find(Boolean)
          : values[columns[field] ?? -1];
      if (value === undefined || PROSE.includes(field)) return value ?? '';
      // East Asian keyboards type full-width digits.
      return value.replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));
    },
  };
}

export function readSheet(text: string): Sheet {
  const { separator, index: headerIndex } = findHeader(text);
  const all = allRecords(text, separator);
  const titles = (all[headerIndex] ?? []).map(clean);
  const hasHeader = !isOpenCellIdRow(titles);
  const named = hasHeader ? columnsOf(titles, headerIndex + 1) : { columns: {}, ids: [] };
  const exported = hasHeader ? openCellIdColumns(titles) : OPENCELLID_COLUMNS;
  const columns = { ...named.columns, ...exported };
  const isExport = exported !== undefined;
  const width = titles.findLastIndex(Boolean) + 1;
  const header = hasHeader ? joined(titles) : undefined;

  const rows: Row[] = [];
  const trimmings: Row[] = [];
  for (let index = headerIndex + (hasHeader ? 1 : 0); index < all.length; index++) {
    // Ctrl-Z ends a file from DOS.
    const values = (all[index] ?? []).map((value) => (value === '\x1a' ? '' : clean(value)));
    const filled = values.findLastIndex(Boolean) + 1;
    const isComment = filled === 1 && values[0]?.startsWith('#');
    if (filled === 0 || isComment || values.join(',').toLowerCase() === header) continue;
    if (filled > (hasHeader ? width : titles.length)) {
      throw rowError(
        index + 1,
        `it has ${filled} values, and the header has ${width}; ` +
          `put quotes around a value that holds ${quoted(separator)}`,
      );
    }
    (isTrimming(values) ? trimmings : rows).push(rowOf(index + 1, values, columns, named.ids));
  }
  const read = new Set([...Object.values(columns), ...named.ids]);
  const unread = titles.filter((title, index) => normalise(title) !== '' && !read.has(index));
  return { rows, trimmings, separator, isOpenCellId: isExport, unread: isExport ? [] : unread };
}
