// A sleeping radio passes packets on at one phase of its cycle, whenever they were sent.
import type { ReplayedPacket } from '@cellmos/kernel';
import { round } from '../round.ts';
import { packetsOf } from './packets.ts';
import type { ReplayStream } from './window.ts';

/** The long cycles of TS 36.331 and 38.331, and WiMAX's multiples of two frames, longest first. */
const CYCLES_MS = [320, 256, 160, 140, 128, 120, 100, 80, 70, 64, 60, 50, 40, 32, 30, 20];
/** The phase need only hold for this long, so that neither drift nor a handover hides it. */
const BLOCK_MS = 2500;
const MIN_BLOCK_PACKETS = 30;
const MIN_PACKETS = 100;
const MIN_STRENGTH = 0.45;

export interface DrxEstimate {
  /** Null if no cycle shows. One that divides the packet time never does. */
  cycleMs: number | null;
  /** From 0 to 1: how much more the arrivals keep to one phase of it than the send times do. */
  strength: number | null;
  basis: 'arrivals' | 'no-pattern' | 'too-few-packets';
}

/** The length of the sum of unit vectors at each time's phase. */
function resultant(timesMs: number[], cycleMs: number): number {
  let [x, y] = [0, 0];
  for (const timeMs of timesMs) {
    x += Math.cos((2 * Math.PI * timeMs) / cycleMs);
    y += Math.sin((2 * Math.PI * timeMs) / cycleMs);
  }
  return Math.hypot(x, y);
}

export function estimateDrx(packets: readonly ReplayedPacket[]): DrxEstimate {
  const byBlock = new Map<number, { arrivedMs: number[]; sentMs: number[] }>();
  for (const { isSpeech, timeMs, transitMs } of packets) {
    if (!isSpeech) continue;
    const key = Math.floor(timeMs / BLOCK_MS);
    const block = byBlock.get(key) ?? { arrivedMs: [], sentMs: [] };
    byBlock.set(key, block);
    block.arrivedMs.push(timeMs);
    block.sentMs.push(timeMs - transitMs);
  }
  const blocks = [...byBlock.values()].filter(({ sentMs }) => sentMs.length >= MIN_BLOCK_PACKETS);
  const total = blocks.reduce((sum, { sentMs }) => sum + sentMs.length, 0);
  if (total < MIN_PACKETS) return { cycleMs: null, strength: null, basis: 'too-few-packets' };

  const strengths = CYCLES_MS.map((cycleMs) => {
    const gained = blocks.map(
      ({ arrivedMs, sentMs }) => resultant(arrivedMs, cycleMs) - resultant(sentMs, cycleMs),
    );
    return { cycleMs, strength: gained.reduce((sum, gain) => sum + gain, 0) / total };
  });
  // Arrivals that keep to a cycle keep to its half as well, so the longest is the true one.
  const found = strengths.find(({ strength }) => strength >= MIN_STRENGTH);
  return found
    ? { cycleMs: found.cycleMs, strength: round(found.strength, 2), basis: 'arrivals' }
    : { cycleMs: null, strength: null, basis: 'no-pattern' };
}

/** The streams that are long enough to tell, by the cycle that they show, commonest first. */
export function countDrxCycles(
  streams: readonly ReplayStream[],
): { cycleMs: number | null; streams: number }[] {
  const counts = new Map<number | null, number>();
  for (const { windows } of streams) {
    const { cycleMs, basis } = estimateDrx(packetsOf(windows));
    if (basis !== 'too-few-packets') counts.set(cycleMs, (counts.get(cycleMs) ?? 0) + 1);
  }
  return [...counts]
    .map(([cycleMs, count]) => ({ cycleMs, streams: count }))
    .sort((a, b) => b.streams - a.streams);
}
