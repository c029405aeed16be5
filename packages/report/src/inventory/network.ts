// MCC and MNC. Spreadsheets and OpenCelliD drop their leading zeros, and 01 is not 001.
import { InventoryError, quoted, rowError } from './error.ts';
import type { Row } from './sheet.ts';

/** Where MNCs have three digits as a rule. It only orders the two readings: traffic decides. */
const THREE_DIGIT_MCC = /^(302|31[0-6]|33[048]|34[2468]|35[2468]|36[056]|376|708|722|732|750)$/;
const PLMN = /^(?:(\d{1,3})[-_/:. ]+(\d{1,3})|(\d{3})(\d{2,3}))$/;

/** MCC-MNC as it is likeliest to be, and then with the other length of MNC if that is possible. */
export type Network = [likeliest: string, other?: string];

export function networkOf(mccDigits: string, mnc: string): Network {
  const mcc = mccDigits.padStart(3, '0');
  const [short, long] = [`${mcc}-${mnc.padStart(2, '0')}`, `${mcc}-${mnc.padStart(3, '0')}`];
  if (mnc.length === 3) return [long];
  if (THREE_DIGIT_MCC.test(mcc)) return [long, short];
  return /^0\d$/.test(mnc) ? [short] : [short, long];
}

function parsePlmn(text: string): Network | undefined {
  const [mcc, mnc] = PLMN.exec(text)?.slice(1).filter(Boolean) ?? [];
  return mcc && mnc ? networkOf(mcc, mnc) : undefined;
}

export function plmnOption(text: string): Network {
  const network = parsePlmn(text.trim());
  if (network) return network;
  throw new InventoryError(`--plmn takes MCC-MNC, such as 001-01, and not ${quoted(text)}`);
}

/** Undefined when the row names none. */
export function networkInRow(row: Row): Network | undefined {
  const [mcc = '', mnc = ''] = [row.get('mcc'), row.get('mnc')].map((code) =>
    code.replace(/[.,]0{1,2}$/, ''),
  );
  if (mcc !== '' || mnc !== '') {
    for (const [name, code] of [
      ['MCC', mcc],
      ['MNC', mnc],
    ] as const) {
      if (/^\d{1,3}$/.test(code)) continue;
      const fault = code === '' ? 'is missing' : `${quoted(code)} is not one to three digits`;
      throw rowError(row.number, `the ${name} ${fault}`);
    }
    return networkOf(mcc, mnc);
  }
  const plmn = row.get('plmn');
  const network = parsePlmn(plmn);
  if (network || plmn === '') return network;
  throw rowError(
    row.number,
    `the PLMN ${quoted(plmn)} is unclear; write it as MCC-MNC, such as 001-01`,
  );
}
