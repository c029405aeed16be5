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
const OPENCELLID_HEADER = /^radio,mcc,net,area,cell,unit,lon,lat,/;
const OPENCELLID_ROW = /^(gsm|umts|lte|nr|cdma|nbiot)(,\d+){4},/;
const OPENCELLID_WIDTH = 14;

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

function isOpenCellId(record: string[]): boolean {
  const line = joined(record);
  return (
    OPENCELLID_HEADER.test(line) || (OPENCELLID_ROW.test(line) && record.length >= OPENCELLID_WIDTH)
  );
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
      const isExport = OPENCELLID_HEADER.test(joined(record)) || (!best && isOpenCellId(record));
      const score = isExport ? OPENCELLID_WIDTH : headerScore(record);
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
    get: (field) =>
      (field === 'id'
        ? ids.map((index) => values[index]).find(Boolean)
        : values[columns[field] ?? -1]) ?? '',
  };
}

export function readSheet(text: string): Sheet {
  const { separator, index: headerIndex } = findHeader(text);
  const all = allRecords(text, separator);
  const titles = (all[headerIndex] ?? []).map(clean);
  const isExport = isOpenCellId(titles);
  const hasHeader = !OPENCELLID_ROW.test(joined(titles));
  const named = hasHeader ? columnsOf(titles, headerIndex + 1) : { columns: {}, ids: [] };
  const columns = isExport ? { ...named.columns, ...OPENCELLID_COLUMNS } : named.columns;
  const width = titles.findLastIndex(Boolean) + 1;
  const header = hasHeader ? joined(titles) : undefined;

  const rows: Row[] = [];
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
    rows.push(rowOf(index + 1, values, columns, named.ids));
  }
  const read = new Set([...Object.values(columns), ...named.ids]);
  const unread = titles.filter((title, index) => normalise(title) !== '' && !read.has(index));
  return { rows, separator, isOpenCellId: isExport, unread: isExport ? [] : unread };
}
