// From calls to faults: one for each cause, however many cells it hits.
import { groupBy, medianOf, sumOf } from './arithmetic.ts';
import { assess, type Assessment, isFaulty, isSuspect, shareOf } from './assess.ts';
import type { Calls } from './calls.ts';
import { findGroups, type Group } from './groups.ts';
import { sitesOf } from './sites.ts';
import { CELL_SYMPTOMS, GAP } from './symptoms.ts';
import { type Cause, DEFAULT_LIMITS, type DiagnosisOptions } from './types.ts';

export interface NetworkFault {
  /** The same for as long as it lasts. */
  key: string;
  cause: Cause;
  site: string | null;
  /** Worst first. For a handover: the cell left and the cell entered. */
  cells: string[];
  /** What shows it, the most harmful first. */
  signs: [Assessment, ...Assessment[]];
}

export interface Examination {
  faults: NetworkFault[];
  /** Of every symptom, in every cell and pair of cells. */
  assessments: Assessment[];
  sitesOf(cell: string): string[];
}

/** What one-way audio is taken to cost, in R points. */
export const SILENCE_COST = 100;
/** A cell's loss, jitter or step in delay also spoils handovers, but not by this many limits. */
const UNEXPLAINED_GAP = 4;

/** R points taken from the average call, which decides between two causes in one cell. */
export function harmOf(sign: Assessment): number {
  const { kind } = sign.symptom;
  if (kind === 'silence') return SILENCE_COST * shareOf(sign);
  // A gap spoils a moment, and any other fault spoils the call.
  if (kind === 'gap') return 0;
  const cost = ({ loss: 'lossCostSum', jitter: 'discardCostSum', delay: 'delayCostSum' } as const)[
    kind
  ];
  const costs = sumOf(sign.readings, ({ sample }) => sample[cost] / (sample.scoredMs || 1));
  return costs / sign.readings.length;
}

/** Proven signs first, then by harm. */
export const byWeight = (a: Assessment, b: Assessment): number =>
  Number(isFaulty(b)) - Number(isFaulty(a)) || harmOf(b) - harmOf(a) || b.logOdds - a.logOdds;

type Part = Omit<NetworkFault, 'signs' | 'cells'> & { sign: Assessment };

function partOf(sign: Assessment): Part {
  const { cause } = sign.symptom;
  return { key: [cause, ...sign.cells].join(' '), cause, site: null, sign };
}

function partOfGroup({ cause, site, assessment }: Group): Part {
  return { key: `${cause} ${site ?? assessment.symptom.kind}`, cause, site, sign: assessment };
}

function joined(parts: Part[]): NetworkFault[] {
  return [...groupBy(parts, (part) => part.key).values()].flatMap((same) => {
    const [first, ...others] = same.sort((a, b) => byWeight(a.sign, b.sign));
    if (!first) return [];
    const { sign, ...fault } = first;
    const signs: NetworkFault['signs'] = [sign, ...others.map((part) => part.sign)];
    return { ...fault, cells: [...new Set(signs.flatMap((one) => one.cells))], signs };
  });
}

/** A cell whose only call is bad gets a cause too, with the low confidence that that deserves. */
const isNamed = (one: Assessment): boolean => isFaulty(one) || shareOf(one) === 1;

function badPairs(pairs: Assessment[], ofCells: Assessment[]): Assessment[] {
  const spoiled = new Set(
    ofCells
      .filter((one) => one.symptom.kind !== 'silence' && isSuspect(one))
      .flatMap((one) => one.cells),
  );
  return pairs.filter(isNamed).filter(({ cells, readings, limits }) => {
    const gapMs = medianOf(readings.map((reading) => reading.value)) ?? 0;
    return (
      !cells.some((cell) => spoiled.has(cell)) || gapMs >= UNEXPLAINED_GAP * limits.handoverGapMs
    );
  });
}

/** The faults that cells' own symptoms show, the widest first. */
export function faultsAmong(ofCells: Assessment[], sites: Examination['sitesOf']): NetworkFault[] {
  const bySymptom = groupBy(ofCells, (one) => one.symptom.name);
  const groups = [...bySymptom.values()].flatMap((all) => findGroups(all, sites));
  // A shared cause explains the same kind of symptom in either direction.
  const explained = new Set<string>();
  const parts = (['core', 'backhaul'] as const).flatMap((cause) => {
    const fresh = groups.filter(
      (one) => one.cause === cause && marks(one.assessment).some((mark) => !explained.has(mark)),
    );
    for (const mark of fresh.flatMap((one) => marks(one.assessment))) explained.add(mark);
    return fresh.map(partOfGroup);
  });
  const own = ofCells.filter(
    (one) => isNamed(one) && !marks(one).some((mark) => explained.has(mark)),
  );
  return joined([...parts, ...own.map(partOf)]);
}

export function examine(calls: Calls, options: DiagnosisOptions = {}): Examination {
  const { limits = DEFAULT_LIMITS } = options;
  const sites = new Map<string, string[]>();
  const sitesOfCell = (name: string): string[] => {
    const known = sites.get(name);
    if (known) return known;
    const cell = calls.cells.get(name);
    const names = cell ? sitesOf(cell, options.sites) : [];
    sites.set(name, names);
    return names;
  };

  const cells = [...calls.cells.values()].map(({ cell, stays }) => ({
    cells: [cell],
    samples: stays,
  }));
  const ofCells = ([] as Assessment[]).concat(
    ...CELL_SYMPTOMS.map((symptom) => assess(symptom, cells, limits)),
  );
  const known = calls.handovers.filter(({ from, to }) => from !== '' && to !== '');
  const pairs = [...groupBy(known, ({ from, to }) => `${from} ${to}`)].map(([pair, samples]) => ({
    cells: pair.split(' '),
    samples,
  }));
  const ofPairs = assess(GAP, pairs, limits);
  return {
    faults: [
      ...faultsAmong(ofCells, sitesOfCell),
      ...joined(badPairs(ofPairs, ofCells).map(partOf)),
    ],
    assessments: [...ofCells, ...ofPairs],
    sitesOf: sitesOfCell,
  };
}

/** Names a kind of symptom in each cell, so that two faults can be seen to overlap. */
export function marks({ symptom, cells }: Assessment): string[] {
  const places = symptom.kind === 'gap' ? [cells.join(' ')] : cells;
  return places.map((place) => `${symptom.kind} ${place}`);
}
