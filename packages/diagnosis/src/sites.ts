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
  const votes = new Map<string, number>();
  for (const { baseStation } of stays) votes.set(baseStation, (votes.get(baseStation) ?? 0) + 1);
  const [address] = [...votes].find(([, count]) => 2 * count > stays.length) ?? [];
  return address ? `base station ${address}` : undefined;
}

/** Every name that a cell's site goes by, the best first. */
export function sitesOf(cell: CellCalls, inventory?: ReadonlyMap<string, string>): string[] {
  const names = [inventory?.get(cell.cell), nodeOf(cell.cell), baseStationOf(cell)];
  return names.flatMap((name) => name || []);
}
