import type { LiveCell } from '../network/live-cell.ts';
import type { Random } from '../random.ts';

export interface Move {
  to: LiveCell;
  gapMs: number;
  /** Whether the handover fails, and takes the call with it. */
  drops: boolean;
}

const MIN_DWELL_S = 3;

export function dwellMs(meanDwellS: number, random: Random): number {
  return 1000 * (MIN_DWELL_S + random.exponential(meanDwellS - MIN_DWELL_S));
}

/** Where a handset goes next, and what the handover costs. */
export function nextMove(from: LiveCell, random: Random): Move {
  const badPairs = from.activeFaults
    .filter((fault) => fault.kind === 'bad-neighbour')
    .filter((fault) => fault.from === from.plan.cell);
  const road = badPairs.find((fault) => random.chance(fault.moveShare));
  const to =
    from.neighbours.find(({ plan }) => plan.cell === road?.to) ?? random.pick(from.neighbours);
  const fault = badPairs.find((pair) => pair.to === to.plan.cell);
  if (fault) {
    const gapMs = Math.round(fault.gapMs * random.between(0.7, 1.3));
    return { to, gapMs, drops: random.chance(fault.dropShare) };
  }
  const gapMs = to.plan.site === from.plan.site ? random.integer(25, 50) : random.integer(40, 90);
  return { to, gapMs, drops: false };
}
