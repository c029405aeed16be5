// Finds the cells that show one symptom together: a site's sectors, or much of the network.
import { groupBy, medianOf } from './arithmetic.ts';
import { type Assessment, isFaulty, isSuspect, pooled, shareOf } from './assess.ts';

/** An address with more cells than this behind it is a gateway. */
const MAX_SITE_CELLS = 24;
/** One cause harms its cells about equally: within this factor of their median. */
const ALIKE = 2.5;
const CORE_MIN_SITES = 3;
const CORE_SHARE_OF_SITES = 0.08;

export interface Group {
  cause: 'backhaul' | 'core';
  site: string | null;
  /** The members, taken as one. */
  assessment: Assessment;
}

type SitesOf = (cell: string) => string[];

const cellOf = (one: Assessment): string => one.cells[0] ?? '';

/** The mean reading of the affected calls. */
export function severityOf({ readings, affected }: Assessment): number {
  return readings.reduce((sum, one) => sum + (one.affected ? one.value : 0), 0) / affected;
}

function alike(suspects: Assessment[]): Assessment[] {
  const median = medianOf(suspects.map(severityOf)) ?? 0;
  return suspects.filter(
    (one) => severityOf(one) <= median * ALIKE && severityOf(one) >= median / ALIKE,
  );
}

function groupOf(cause: Group['cause'], site: string | null, members: Assessment[]): Group[] {
  const [first, ...others] = members;
  const assessment = first && pooled([first, ...others]);
  return assessment && isFaulty(assessment) ? [{ cause, site, assessment }] : [];
}

/** The sectors that are hit, if that is the whole site. One call that escaped is no alibi. */
function wholeSite(sectors: Assessment[]): Assessment[] {
  const suspects = sectors.filter(isSuspect);
  if (suspects.length < 2 || sectors.length > MAX_SITE_CELLS) return [];
  const isCertain = suspects.filter(isFaulty).length >= 2;
  // Once two sectors are hit, a third need only look more like them than like a sound cell.
  const leastShare = Math.min(...suspects.map(shareOf)) / 3;
  const members = alike(
    sectors.filter((one) => isSuspect(one) || (isCertain && shareOf(one) >= leastShare)),
  );
  const spared = sectors.filter((one) => !members.includes(one));
  if (spared.some((one) => one.readings.length > 1) && spared.length > sectors.length / 4)
    return [];
  return members.length >= 3 || members.filter(isFaulty).length === 2 ? members : [];
}

function isWidespread(
  all: Assessment[],
  hit: Assessment[],
  siteOf: (cell: string) => string,
): boolean {
  const sites = new Set(hit.map((one) => siteOf(cellOf(one)))).size;
  if (hit.length >= 0.8 * all.length) return hit.length >= 4 && sites >= 2;
  return hit.length >= 0.5 * all.length && hit.length >= 6 && sites >= 4;
}

/** `all` is every cell's assessment of one symptom. No cell is in two groups. */
export function findGroups(all: Assessment[], sitesOf: SitesOf): Group[] {
  const suspects = all.filter(isSuspect);
  if (suspects.length < 2) return [];
  const siteOf = (cell: string): string => sitesOf(cell)[0] ?? cell;

  const taken = new Set<Assessment>();
  const sites: { site: string; members: Assessment[] }[] = [];
  // No site is whole with fewer than two suspects, and most of a network has none.
  const bySite = groupBy(
    suspects.flatMap((one) => sitesOf(cellOf(one))),
    (site) => site,
  );
  const likely = new Set([...bySite].flatMap(([site, hits]) => (hits.length >= 2 ? site : [])));
  const memberships: { site: string; preference: number; one: Assessment }[] = [];
  for (const one of likely.size > 0 ? all : []) {
    sitesOf(cellOf(one)).forEach((site, preference) => {
      if (likely.has(site)) memberships.push({ site, preference, one });
    });
  }
  memberships.sort((a, b) => a.preference - b.preference);
  for (const [site, sectors] of groupBy(memberships, (entry) => entry.site)) {
    const members = wholeSite(sectors.map((entry) => entry.one));
    if (members.length === 0 || members.some((one) => taken.has(one))) continue;
    for (const one of members) taken.add(one);
    sites.push({ site, members });
  }

  let core = new Set(alike([...new Set([...suspects, ...taken])]));
  if (!isWidespread(all, [...core], siteOf)) {
    const similar = new Set(alike([...taken]));
    const together = sites.filter(({ members }) => members.some((one) => similar.has(one)));
    const isMany =
      together.length >= CORE_MIN_SITES &&
      together.length >= CORE_SHARE_OF_SITES * new Set(all.map((one) => siteOf(cellOf(one)))).size;
    core = new Set(isMany ? together.flatMap(({ members }) => members) : []);
  }
  return [
    ...groupOf('core', null, [...core]),
    ...sites
      .filter(({ members }) => !members.some((one) => core.has(one)))
      .flatMap(({ site, members }) => groupOf('backhaul', site, members)),
  ];
}
