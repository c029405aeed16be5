// P-Access-Network-Info (RFC 7315; TS 24.229, 7.2A.4).
import { AccessType, type AccessInfo } from '@cellmos/messages';
import { cellName } from '../cell-name.ts';
import { remembering } from './remembering.ts';
import { parameterReader } from './text.ts';

/** The hexadecimal digits of the area code and of the cell, which follow MCC and MNC. */
type Layout = [areaDigits: number, cellDigits: number];

const ACCESS_TYPES: [RegExp, AccessType, Layout[]][] = [
  // E-UTRAN's area code has four digits on the EPC, and six on a 5G core.
  [
    /^3GPP-E-UTRAN/,
    AccessType.LTE,
    [
      [4, 7],
      [6, 7],
    ],
  ],
  [/^3GPP-NR/, AccessType.NR, [[6, 9]]],
  [/^3GPP-UTRAN/, AccessType.UMTS, [[4, 7]]],
  [/^3GPP-GERAN/, AccessType.GSM, [[4, 4]]],
  [/^(IEEE-802\.11|3GPP-WLAN|UNTRUSTED-NON-3GPP)/, AccessType.WIFI, []],
  [/^3GPP/, AccessType.OTHER_RADIO, []],
  [/^(IEEE-802\.3|DOCSIS|.*DSL|.*PON)/, AccessType.FIXED, []],
];
/** A private network appends its identifier. */
const NID_DIGITS = 11;
/** The phones of a cell mostly send the same header. */
const MAX_KNOWN_HEADERS = 20_000;

const utranCellOf = parameterReader('utran-cell-id-3gpp');
const cgiOf = parameterReader('cgi-3gpp');

function parseCell(digits: string, type: AccessType, layouts: Layout[]): string {
  if (!/^[0-9a-f]+$/i.test(digits)) return '';
  for (const [areaDigits, cellDigits] of layouts) {
    const ownDigits =
      type === AccessType.NR && digits.length > 21 ? digits.length - NID_DIGITS : digits.length;
    const plmnDigits = ownDigits - areaDigits - cellDigits;
    const plmn = digits.slice(0, plmnDigits);
    if (!/^\d{5,6}$/.test(plmn) || plmn.length !== plmnDigits || plmn.startsWith('000')) continue;
    const area = parseInt(digits.slice(plmnDigits, plmnDigits + areaDigits), 16);
    const cell = parseInt(digits.slice(plmnDigits + areaDigits, ownDigits), 16);
    // A GSM cell's number is unique only within its area.
    return cellName(
      plmn.slice(0, 3),
      plmn.slice(3),
      cell,
      type === AccessType.GSM ? area : undefined,
    );
  }
  return '';
}

/** Of several values, one that names a cell wins, and then one that the network provided. */
function bestAccess(header: string): AccessInfo | null {
  let best: AccessInfo | null = null;
  let bestRank = -1;
  for (const value of header.match(/(?:"[^"]*"|[^,])+/g) ?? []) {
    const name = value.trim().toUpperCase();
    const known = ACCESS_TYPES.find(([pattern]) => pattern.test(name.split(';', 1)[0] ?? ''));
    if (!known) continue;
    const [, type, layouts] = known;
    const cell = parseCell(utranCellOf(value) || cgiOf(value), type, layouts);
    const rank = (cell ? 2 : 0) + (name.includes('NETWORK-PROVIDED') ? 1 : 0);
    if (rank <= bestRank) continue;
    best = { $typeName: 'cellmos.v1.AccessInfo', type, cell };
    bestRank = rank;
  }
  return best;
}

const knownAccess = remembering(MAX_KNOWN_HEADERS, bestAccess);

export function parseAccess(header: string): AccessInfo | undefined {
  return header === '' ? undefined : (knownAccess(header) ?? undefined);
}
