import type { Random } from '../random.ts';
import { checkRange } from '../range.ts';
import type { Cell } from './layout.ts';

const DEFAULTS = {
  'weak-uplink': { lossPercent: 8, meanBurstPackets: 2.5, jitterMs: 3 },
  'congested-downlink': { lossPercent: 7, meanBurstPackets: 2, jitterMs: 15 },
  'bad-neighbour': { gapMs: 900, dropShare: 0.1, moveShare: 0.75 },
  'one-way-audio': { callShare: 0.5 },
  'uplink-jitter': { jitterMs: 50 },
  delay: { delayMs: 250 },
  backhaul: { lossPercent: 5, meanBurstPackets: 1.5 },
  core: { lossPercent: 4, meanBurstPackets: 1.5 },
};

export type FaultKind = keyof typeof DEFAULTS;
export const FAULT_KINDS = Object.keys(DEFAULTS) as FaultKind[];

export type Direction = 'uplink' | 'downlink';

interface Targets {
  'weak-uplink': { cell: string };
  'congested-downlink': { cell: string };
  'bad-neighbour': { from: string; to: string };
  'one-way-audio': { cell: string; direction: Direction };
  'uplink-jitter': { cell: string };
  delay: { cell: string };
  backhaul: { site: string };
  core: { sites: readonly string[] };
}

type Details<Kind extends FaultKind> = (typeof DEFAULTS)[Kind] & Targets[Kind];

/** A fault to plant. Times count from the start. A target that is left out is chosen by the seed. */
export type Fault = {
  [Kind in FaultKind]: { kind: Kind; startS?: number; endS?: number } & Partial<Details<Kind>>;
}[FaultKind];

/** A fault with everything filled in, and the cells that it touches. */
export type PlantedFault = {
  [Kind in FaultKind]: {
    kind: Kind;
    startS: number;
    endS: number | null;
    cells: string[];
  } & Details<Kind>;
}[FaultKind];

const RANGES: Record<string, [min: number, max: number]> = {
  startS: [0, 1e9],
  endS: [0, 1e9],
  lossPercent: [0, 100],
  meanBurstPackets: [1, 1000],
  jitterMs: [0, 500],
  delayMs: [0, 5000],
  gapMs: [0, 10_000],
  dropShare: [0, 1],
  moveShare: [0, 1],
  callShare: [0, 1],
};

/** Checks the faults and fills them in. Chosen targets avoid other faults' sites while they can. */
export function plantFaults(
  faults: readonly Fault[],
  cells: readonly Cell[],
  random: Random,
): PlantedFault[] {
  const byKey = new Map(cells.map((cell) => [cell.cell, cell]));
  const named = faults.flatMap((fault) => Object.values(fault).map(String));
  const takenSites = new Set(named.map((name) => byKey.get(name)?.site ?? name));
  const choose = (among: readonly Cell[]): Cell => {
    const untouched = among.filter((cell) => !takenSites.has(cell.site));
    const cell = random.pick(untouched.length > 0 ? untouched : among);
    takenSites.add(cell.site);
    return cell;
  };
  const find = (key: string): Cell => {
    const cell = byKey.get(key);
    if (cell) return cell;
    throw new RangeError(`the network has no cell "${key}"; its first is ${cells[0]?.cell}`);
  };
  const cellsOf = (site: string): string[] => {
    const keys = cells.filter((cell) => cell.site === site).map((cell) => cell.cell);
    if (keys.length > 0) return keys;
    throw new RangeError(`the network has no site "${site}"; its first is ${cells[0]?.site}`);
  };

  const aim = (fault: Fault): Targets[FaultKind] & { cells: string[] } => {
    if (fault.kind === 'core') {
      const sites = fault.sites ?? [...new Set(cells.map((cell) => cell.site))];
      return { sites, cells: fault.sites?.flatMap(cellsOf) ?? [...byKey.keys()] };
    }
    if (fault.kind === 'backhaul') {
      const site = fault.site ?? choose(cells).site;
      return { site, cells: cellsOf(site) };
    }
    if (fault.kind === 'bad-neighbour') {
      const across = (key?: string): readonly Cell[] =>
        key ? find(key).neighbours.map(find) : cells;
      const from = find(fault.from ?? choose(across(fault.to)).cell).cell;
      const to = find(fault.to ?? choose(across(from)).cell).cell;
      if (from === to) throw new RangeError(`bad-neighbour needs two cells, not ${from} twice`);
      return { from, to, cells: [from, to] };
    }
    const { cell } = find(fault.cell ?? choose(cells).cell);
    if (fault.kind !== 'one-way-audio') return { cell, cells: [cell] };
    const { direction = 'uplink' } = fault;
    if (direction === 'uplink' || direction === 'downlink')
      return { cell, direction, cells: [cell] };
    throw new RangeError(`direction must be uplink or downlink, not "${direction}"`);
  };

  return faults.map((fault) => {
    if (!FAULT_KINDS.includes(fault.kind)) {
      throw new RangeError(`"${fault.kind}" is not a fault; choose from ${FAULT_KINDS.join(', ')}`);
    }
    const planted = {
      kind: fault.kind,
      ...aim(fault),
      ...DEFAULTS[fault.kind],
      startS: 0,
      endS: null,
    };
    return Object.assign(planted, checkedFigures(fault, Object.keys(planted))) as PlantedFault;
  });
}

function checkedFigures(fault: Fault, known: string[]): Record<string, number> {
  const figures: Record<string, number> = {};
  for (const [name, value] of Object.entries(fault)) {
    if (name === 'cells' || !known.includes(name))
      throw new RangeError(`${fault.kind} has no setting "${name}"`);
    const range = RANGES[name];
    if (range && value !== undefined) figures[name] = checkRange(name, value, range);
  }
  if ((fault.endS ?? Infinity) <= (fault.startS ?? 0)) {
    throw new RangeError(`${fault.kind} must end after it starts`);
  }
  return figures;
}
