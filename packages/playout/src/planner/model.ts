/**
 * Kim, Kim and Hwang's delay model. Time 0 is when a talkspurt's first packet would reach the base
 * station if no router held it, and the next listening window opens `phaseMs` later (their α0).
 * A packet's wait is its routers' variable delay and its time at the base station.
 */
import { hopDelay, HORIZON_MS, measuredDelay, type Survival } from './delay.ts';
import { planCodecOf, RADIO_DEFAULTS, type PlanSettings } from './settings.ts';

const NEGLIGIBLE = 1e-6;
/** Arrivals within an on-duration are summed in pieces of about this chance, or half a ms. */
const PIECE_CHANCE = 0.01;
/** A delivery exactly at a deadline is in time, whatever the rounding. */
const EPSILON_MS = 1e-9;

export class DelayModel {
  /** Everything from mouth to ear but the wait and the buffer. */
  readonly fixedMs: number;
  readonly cycleMs: number;
  /** For how long after a window opens a packet that comes is still passed on at once. */
  private readonly openMs: number;
  private readonly survival: Survival;
  private readonly packetMs: number;
  readonly packets: number;

  constructor(settings: PlanSettings) {
    const { radio, sleepMs, listenMs, hops, hopRates, delayCounts } = settings;
    const { packetMs, encodeMs, decodeMs } = planCodecOf(settings.codec);
    const radioMs = radio === 'wimax' ? listenMs : RADIO_DEFAULTS[radio].airMs;
    this.fixedMs = encodeMs + 2 * settings.packMs + hops * settings.hopMs + radioMs + decodeMs;
    this.cycleMs = sleepMs || 1;
    this.openMs = sleepMs === 0 ? 1 : radio === 'wimax' ? 0 : Math.min(listenMs, sleepMs);
    this.packetMs = packetMs;
    this.packets = Math.floor(settings.talkspurtMs / packetMs);
    this.survival = delayCounts
      ? measuredDelay(delayCounts)
      : hopDelay(Array.from({ length: hops }, (_, hop) => hopRates[hop % hopRates.length] ?? 0));
  }

  /** The share of a talkspurt's packets that wait longer than `waitMs`: equations 11 and 12. */
  waitsLonger(waitMs: number, phaseMs: number, firstPacket = 0): number {
    const { cycleMs, openMs, packetMs, packets } = this;
    let sum = 0;
    for (let n = firstPacket; n < packets; n++) {
      const dueMs = n * packetMs + waitMs + EPSILON_MS;
      const opensMs = phaseMs + cycleMs * Math.floor((dueMs - phaseMs) / cycleMs);
      sum += this.survival(Math.min(dueMs, opensMs + openMs) - n * packetMs + EPSILON_MS);
    }
    return sum / packets;
  }

  /**
   * The share that a buffer loses, by its depth. It plays a talkspurt's first packet that long after
   * it arrives, and the rest in step, so a packet is late if it waits that much longer than the first.
   */
  lateLoss(phaseMs: number): (bufferMs: number) => number {
    const { cycleMs, openMs, survival } = this;
    const firsts: { waitMs: number; chance: number }[] = [];
    let left = 1;
    const take = (untilMs: number, waitMs: number): void => {
      const chance = left - survival(untilMs);
      left -= chance;
      if (chance > 0) firsts.push({ waitMs: Math.max(waitMs, 0), chance });
    };
    for (let opensMs = phaseMs - cycleMs; left > NEGLIGIBLE && opensMs < HORIZON_MS;) {
      take(opensMs, opensMs);
      const chance = left - survival(opensMs + openMs);
      const pieces = Math.min(Math.ceil(chance / PIECE_CHANCE), Math.ceil(2 * openMs));
      for (let piece = 1; piece <= pieces; piece++) {
        take(opensMs + (piece * openMs) / pieces, opensMs + ((piece - 0.5) * openMs) / pieces);
      }
      opensMs += cycleMs;
    }
    // What lies beyond the horizon is counted as late.
    return (bufferMs) =>
      firsts.reduce(
        (sum, { waitMs, chance }) => sum + chance * this.waitsLonger(waitMs + bufferMs, phaseMs, 1),
        left,
      );
  }
}
