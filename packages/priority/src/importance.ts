// Importance along a stream, from the timing that is stored with its windows.
import { tracePriorities, type MeasureOptions, type PriorityBasis } from '@cellmos/kernel';

export interface TimedWindow {
  startUs: number;
  clockHz: number;
  timing: Uint8Array;
}

export interface ImportancePoint {
  timeUs: number;
  /** Over the packets sent in the step, the lost ones at their estimates. */
  mean: number;
  peak: number;
  /** Speech packets. */
  lost: number;
  discarded: number;
  /** The sum of the priorities of those. */
  priorityLost: number;
}

export interface Importance {
  basis: PriorityBasis | null;
  /** Lost and discarded speech: by count, and by priority. */
  speechLossPercent: number | null;
  weightedLossPercent: number | null;
  /** A step in which nothing was sent has no point. */
  points: ImportancePoint[];
}

export interface ImportanceOptions extends Pick<MeasureOptions, 'policy' | 'bufferMs'> {
  stepMs: number;
}

const USUAL_PACKET_MS = 20;

const rounded = (value: number): number => Math.round(value * 100) / 100;
const percent = (part: number, whole: number): number | null =>
  whole > 0 ? rounded((100 * part) / whole) : null;

/** `windows` are those of one stream at one probe, in time order. */
export function importanceOf(
  windows: readonly TimedWindow[],
  options: ImportanceOptions,
): Importance {
  const stepUs = options.stepMs * 1000;
  const steps = new Map<number, Omit<ImportancePoint, 'mean'> & { sum: number; sent: number }>();
  const add = (atUs: number, priority: number, fate?: 'lost' | 'discarded'): void => {
    const timeUs = Math.floor(atUs / stepUs) * stepUs;
    let step = steps.get(timeUs);
    if (!step) {
      step = { timeUs, sum: 0, sent: 0, peak: 0, lost: 0, discarded: 0, priorityLost: 0 };
      steps.set(timeUs, step);
    }
    step.sum += priority;
    step.sent++;
    step.peak = Math.max(step.peak, priority);
    if (!fate) return;
    step[fate]++;
    step.priorityLost += priority;
  };

  const sums = { speech: 0, speechBad: 0, priority: 0, priorityBad: 0, bitstream: 0 };
  let state = { jitterMs: 0, queuedMs: 0, packetTicks: 0 };
  for (const { startUs, clockHz, timing } of windows) {
    if (timing.length === 0 || clockHz === 0) continue;
    const traced = tracePriorities(timing, { ...options, clockHz, state });
    state = traced.state;
    const packetMs = (1000 * state.packetTicks) / clockHz || USUAL_PACKET_MS;
    for (const { sentMs, priority, discarded, lostBefore, lostPriority } of traced.rated) {
      for (let back = lostBefore; back > 0; back--) {
        add(startUs + 1000 * (sentMs - back * packetMs), lostPriority, 'lost');
      }
      add(startUs + 1000 * sentMs, priority, discarded ? 'discarded' : undefined);
    }
    sums.speech += traced.speechExpected;
    sums.speechBad += traced.speechLost + traced.speechDiscarded;
    sums.priority += traced.priorityExpected;
    sums.priorityBad += traced.priorityLost + traced.priorityDiscarded;
    if (traced.priorityBasis === 'bitstream') sums.bitstream += traced.speechExpected;
  }

  const basis = 2 * sums.bitstream > sums.speech ? 'bitstream' : 'frame-kind';
  return {
    basis: sums.speech > 0 ? basis : null,
    speechLossPercent: percent(sums.speechBad, sums.speech),
    weightedLossPercent: percent(sums.priorityBad, sums.priority),
    points: [...steps.values()]
      .sort((a, b) => a.timeUs - b.timeUs)
      .map(({ sum, sent, peak, priorityLost, ...step }) => ({
        ...step,
        mean: rounded(sum / sent),
        peak: rounded(peak),
        priorityLost: rounded(priorityLost),
      })),
  };
}
