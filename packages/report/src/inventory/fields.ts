// What a row says of its cell.
import { isIP } from 'node:net';
import { stripVTControlCharacters } from 'node:util';
import type { InventoryCell } from '@cellmos/store';
import { quoted, rowError } from './error.ts';
import type { Row } from './sheet.ts';

const MAX_TEXT_LENGTH = 200;

const NO_VALUE = /^(|[-–—?]|#?n\/?a|null|none|nan|\\N)$/i;
const NUMBER = String.raw`\d+(?:\.\d*)?`;
const DECIMAL = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*[°º]?$/i;
const SEXAGESIMAL = new RegExp(
  String.raw`^(-?)(\d+)[°º:\s]\s*(${NUMBER})(?:['′’:\s]\s*(?:(${NUMBER})\s*(?:["″”]|'')?)?)?$`,
);

/** No angle reaches 1,000, so a comma in one is always the decimal mark. */
function degreesOf(text: string): number {
  const plain = text.replace(/^[−–]/, '-').replace(',', '.');
  const decimal = DECIMAL.exec(plain);
  if (decimal) return Number(decimal[1]);
  const [, sign, degrees, minutes, seconds = 0] = SEXAGESIMAL.exec(plain) ?? [];
  if (Number(minutes) >= 60 || Number(seconds) >= 60) return NaN;
  return (sign ? -1 : 1) * (Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600);
}

const AXES = {
  latitude: { limit: 90, hemisphere: /^[NS]\s*|\s*[NS]$/i },
  longitude: { limit: 180, hemisphere: /^[EW]\s*|\s*[EW]$/i },
};

function coordinate(row: Row, axis: keyof typeof AXES): number | null {
  const text = row.get(axis);
  if (NO_VALUE.test(text)) return null;
  const { limit, hemisphere } = AXES[axis];
  const side = hemisphere.exec(text)?.[0] ?? '';
  const size = degreesOf(text.replace(hemisphere, ''));
  if (Math.abs(size) <= limit && !(side && size < 0)) return /[SW]/i.test(side) ? -size : size;
  const hint = axis === 'latitude' && Math.abs(size) <= 180 ? '; are the two columns swapped?' : '';
  throw rowError(
    row.number,
    `the ${axis} ${quoted(text)} is not from -${limit} to ${limit} degrees${hint}`,
  );
}

export function positionIn(row: Row): Pick<InventoryCell, 'latitude' | 'longitude'> {
  const [latitude, longitude] = [coordinate(row, 'latitude'), coordinate(row, 'longitude')];
  if ((latitude === null) !== (longitude === null)) {
    throw rowError(row.number, `the ${latitude === null ? 'latitude' : 'longitude'} is missing`);
  }
  // Planning tools write 0, 0 for a site that has not been surveyed.
  if (latitude === 0 && longitude === 0) return { latitude: null, longitude: null };
  return { latitude, longitude };
}

export function azimuthIn(row: Row): number | null {
  const text = row.get('azimuth');
  if (NO_VALUE.test(text) || /^(omni|indoor)/i.test(text)) return null;
  const degrees = degreesOf(text);
  if (degrees >= 0 && degrees <= 360) return degrees % 360;
  throw rowError(row.number, `the azimuth ${quoted(text)} is not from 0 to 360 degrees`);
}

export function textIn(row: Row, field: 'name' | 'site' | 'region', otherwise = ''): string | null {
  const text = stripVTControlCharacters(row.get(field) || otherwise)
    .normalize('NFC')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  if (text.length <= MAX_TEXT_LENGTH) return text || null;
  throw rowError(
    row.number,
    `the ${field} ${quoted(text)} is longer than ${MAX_TEXT_LENGTH} characters`,
  );
}

export function addressIn(row: Row): string | null {
  const text = row.get('address');
  if (NO_VALUE.test(text)) return null;
  if (isIP(text) === 4) return text;
  const canonical = isIP(text) === 6 ? URL.parse(`http://[${text}]`)?.hostname : undefined;
  if (canonical) return canonical.slice(1, -1);
  throw rowError(row.number, `the base station address ${quoted(text)} is not an IP address`);
}
