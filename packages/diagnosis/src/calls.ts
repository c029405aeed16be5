// Sorts samples into what each call met while it stayed in a cell, and when it changed cell.
import { groupBy } from './arithmetic.ts';
import { addSample, type CallSample, isHandover } from './sample.ts';

/** A receiver's report, or the header that names the new cell, can trail the gap by this long. */
const NEAR_HANDOVER_US = 12e6;
const MIN_GAP_PACKETS = 5;

export interface CellCalls {
  cell: string;
  /** One for each call and direction, without the handovers. */
  stays: CallSample[];
  /** Everything that was charged to the cell. */
  all: CallSample[];
}

export interface Calls {
  cells: Map<string, CellCalls>;
  handovers: CallSample[];
}

const isSame = (a: CallSample, b: CallSample): boolean =>
  a.cell === b.cell && a.direction === b.direction && a.from === b.from && a.to === b.to;

function merged(samples: CallSample[]): CallSample[] {
  const sums: CallSample[] = [];
  for (const sample of samples) {
    const sum = sums.find((other) => isSame(other, sample));
    if (sum) addSample(sum, sample);
    else sums.push({ ...sample });
  }
  return sums;
}

/** A handset that cannot be heard takes that with it, so only the first such cell is blamed. */
function keepFirstSilence(samples: CallSample[]): void {
  const silent = samples.filter((sample) => sample.silentMs > 0);
  for (const sample of silent) {
    const isCarried = silent.some(
      (other) =>
        other.direction === sample.direction &&
        other.cell !== sample.cell &&
        other.firstUs < sample.firstUs,
    );
    if (isCarried) sample.silentMs = 0;
  }
}

/** A gap can fall in the window beside the one that holds the change. It is the handover's still. */
function takeGap(stay: CallSample, handovers: CallSample[]): CallSample[] {
  const missing = stay.worstLost + stay.worstDiscarded;
  const others = stay.lost + stay.discarded - missing;
  if (missing < Math.max(MIN_GAP_PACKETS, 2 * others)) return [];
  const distanceUs = (change: CallSample): number => Math.abs(change.firstUs - stay.worstUs);
  const [nearest] = handovers
    .filter((change) => change.from === stay.cell || change.to === stay.cell)
    .sort((a, b) => distanceUs(a) - distanceUs(b));
  if (!nearest || distanceUs(nearest) > NEAR_HANDOVER_US) return [];
  stay.expected -= stay.worstExpected;
  stay.lost -= stay.worstLost;
  stay.discarded -= stay.worstDiscarded;
  return [{ ...stay, from: nearest.from, to: nearest.to, longestGapMs: 0 }];
}

/** Samples of the same call and cell, such as those of successive minutes, are added together. */
export function sortCalls(samples: Iterable<CallSample>): Calls {
  const calls: Calls = { cells: new Map(), handovers: [] };
  for (const parts of groupBy(samples, (sample) => sample.call).values()) {
    const sums = merged(parts);
    keepFirstSilence(sums);
    const handovers = sums.filter(isHandover);
    calls.handovers.push(...handovers);
    for (const sum of sums) {
      const cell = calls.cells.get(sum.cell) ?? { cell: sum.cell, stays: [], all: [] };
      calls.cells.set(sum.cell, cell);
      cell.all.push(sum);
      if (isHandover(sum)) continue;
      cell.stays.push(sum);
      if (handovers.length > 0) calls.handovers.push(...takeGap(sum, handovers));
    }
  }
  return calls;
}
