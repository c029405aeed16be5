import { sumOf } from './arithmetic.ts';
import type { CellCalls } from './calls.ts';

const ECI_LIMIT = 2 ** 28;

/**
 * An ECI is 20 bits of eNB id and 8 of sector (TS 36.413 §9.2.1.37). A gNB id has 22 to 32 of an
 * NCI's 36 bits, and nothing on the wire says how many, so the usual 24 are assumed.
 */
function nodeOf(cell: string): string | undefined {
  const [, network, digits] = /^(\d+-\d+)-(\d+)$/.exec(cell) ?? [];
  if (digits === undefined) return undefined;
  const id = Number(digits);
  return id < ECI_LIMIT
    ? `eNB ${network}-${Math.floor(id / 2 ** 8)}`
    : `gNB ${network}-${Math.floor(id / 2 ** 12)}`;
}

/** A window at a handover can name the other cell's, so it takes a majority. */
function baseStationOf({ stays }: CellCalls): string | undefined {
  // Boyer and Moore's vote: only the address that leads at the end can have a majority.
  let [address, lead] = ['', 0];
  for (const { baseStation } of stays) {
    if (lead === 0) address = baseStation;
    lead += baseStation === address ? 1 : -1;
  }
  const votes = sumOf(stays, ({ baseStation }) => Number(baseStation === address));
  return address && 2 * votes > stays.length ? `base station ${address}` : undefined;
}

/** Every name that a cell's site goes by, the best first. */
export function sitesOf(cell: CellCalls, inventory?: ReadonlyMap<string, string>): string[] {
  const names = [inventory?.get(cell.cell), nodeOf(cell.cell), baseStationOf(cell)];
  return names.filter((name): name is string => Boolean(name));
}
