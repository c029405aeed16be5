import { isUtf8 } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { likelyCodePages } from './code-page.ts';
import { InventoryError, quoted, rowError } from './error.ts';

export const MAX_FILE_BYTES = 64 * 2 ** 20;
const TOO_LARGE = `it is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB, so import it in parts`;

const MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const WORKBOOK = /^(504b0304|d0cf11e0)/;
const LINE_END = /\r\n|\r|\n/;

export interface Decoded {
  text: string;
  encoding: string;
  warnings: string[];
}

function unpack(bytes: Buffer): Buffer {
  if (bytes.length > MAX_FILE_BYTES) throw new InventoryError(TOO_LARGE);
  if (bytes.toString('hex', 0, 2) !== '1f8b') return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES });
  } catch (cause) {
    const why = cause instanceof RangeError ? `unpacked, ${TOO_LARGE}` : 'its gzip data is damaged';
    throw new InventoryError(why, { cause });
  }
}

/** UTF-16 with no mark: digits and separators leave a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 1024);
  const zeros = (parity: number): number =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > head.length / 4 && even < odd / 8) return 'utf-16le';
  if (even > head.length / 4 && odd < even / 8) return 'utf-16be';
  return undefined;
}

/** The first row that matches, and the field in it that does. */
function locate(text: string, pattern: RegExp): [row: number, field: string] {
  const lines = text.split(LINE_END);
  const index = lines.findIndex((line) => pattern.test(line));
  return [index + 1, lines[index]?.split(/[,;\t]/).find((field) => pattern.test(field)) ?? ''];
}

function strictly(bytes: Buffer, encoding: string): Decoded {
  const text = iconv.decode(bytes, encoding);
  if (text.includes('\0')) {
    throw rowError(
      locate(text, /\0/)[0],
      'it holds a zero byte, which text does not; save it as CSV',
    );
  }
  if (text.includes('\ufffd') && !(encoding === 'utf-8' && isUtf8(bytes))) {
    const [row, field] = locate(text, /\ufffd/);
    throw rowError(
      row,
      `${quoted(field)} is not valid ${encoding}; correct it, or give --encoding`,
    );
  }
  return { text, encoding, warnings: [] };
}

/** Other code pages seldom form valid UTF-8, so this is UTF-8 with stray bytes in it. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString('utf8');
  const count = (pattern: RegExp): number => text.length - text.replace(pattern, '').length;
  return count(/[^\p{ASCII}\ufffd]/gu) > 3 * count(/\ufffd/g);
}

function fromCodePage(bytes: Buffer): Decoded {
  const [encoding, rival] = likelyCodePages(bytes);
  const firstName = (name: string): [number, string] =>
    locate(iconv.decode(bytes, name), /\P{ASCII}/u);
  if (encoding !== undefined && rival === undefined) {
    const [row, field] = firstName(encoding);
    const warning = `The file was read as ${encoding}, which gives ${quoted(field)} in row ${row}. If that is wrong, import it again with --encoding.`;
    return { ...strictly(bytes, encoding), warnings: [warning] };
  }
  if (isMostlyUtf8(bytes)) return strictly(bytes, 'utf-8');
  const readings = ['windows-1252', 'windows-1250', 'windows-1251', 'cp949', 'gbk']
    .map((name) => [name, firstName(name)[1]] as const)
    .filter(([, field]) => !field.includes('\ufffd'))
    .map(([name, field]) => `${quoted(field)} in ${name}`);
  throw rowError(
    firstName('latin1')[0],
    `the text is not UTF-8, and its code page is unclear (${readings.join(', ')}); ` +
      'give --encoding, or save the file as UTF-8',
  );
}

/** A byte-order mark outranks `encoding`, which outranks the evidence of the text. */
export function decode(file: Buffer, encoding?: string): Decoded {
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw new InventoryError(`${quoted(encoding)} is not an encoding, as cp949 or windows-1252 is`);
  }
  const bytes = unpack(file);
  const head = bytes.toString('hex', 0, 4);
  if (WORKBOOK.test(head)) throw new InventoryError('it is a workbook or a zip; save it as CSV');
  const known =
    MARKS.find(([mark]) => head.startsWith(mark))?.[1] ?? encoding ?? unmarkedUtf16(bytes);
  if (known !== undefined) return strictly(bytes, known);
  return isUtf8(bytes) || bytes.includes(0) ? strictly(bytes, 'utf-8') : fromCodePage(bytes);
}
