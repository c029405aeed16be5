import { Link, type Hop, type Packet } from '../engine/packet.ts';
import { GilbertChain } from '../gilbert.ts';
import type { Direction } from '../network/faults.ts';
import type { Conditions, LiveCell } from '../network/live-cell.ts';
import type { CallContext } from './context.ts';

/** What a handset's two directions share. */
export interface Radio {
  cell: LiveCell;
  inHandover: boolean;
  drxPhaseUs: number;
  /** How much of the cell's background loss this handset gets: some are at the cell's edge. */
  exposure: number;
}

/** The radio frame and the backhaul. */
const TRANSIT_US = 8000;
const TRANSIT_SPREAD_US = 1000;
const HARQ_RETRY_US = 8000;
const HARQ_RETRY_SHARE = 0.1;
const MAX_JITTER_MEANS = 8;

/** One direction between a handset and the probe: it delays packets, loses some, and counts. */
export class RadioLink {
  /** Stops RTP, as one-way audio does. RTCP still passes. */
  muted = false;
  /** Stops everything. */
  down = false;
  lostInHandover = 0;
  mutedPackets = 0;
  private readonly link: Link;
  private readonly chain: GilbertChain;
  private readonly isUplink: boolean;
  private tunedTo: Conditions | null = null;

  constructor(
    private readonly context: CallContext,
    private readonly radio: Radio,
    direction: Direction,
    private readonly deliver: Hop,
  ) {
    this.isUplink = direction === 'uplink';
    this.link = new Link(context.scheduler);
    this.chain = new GilbertChain(context.random, { lossPercent: 0, meanBurstPackets: 1 });
  }

  readonly send: Hop = (packet) => {
    const { random, scheduler, settings } = this.context;
    const { delayMs, jitterMs } = this.conditions();
    let delayUs = 1000 * delayMs;
    if (jitterMs > 0)
      delayUs += 1000 * jitterMs * Math.min(random.exponential(1), MAX_JITTER_MEANS);
    if (settings.drxCycleMs > 0) {
      const cycleUs = 1000 * settings.drxCycleMs;
      const readyUs = scheduler.nowUs + delayUs + this.radio.drxPhaseUs;
      delayUs += Math.ceil(readyUs / cycleUs) * cycleUs - readyUs;
    }
    if (random.chance(HARQ_RETRY_SHARE)) delayUs += HARQ_RETRY_US;
    this.link.carry(packet, delayUs + TRANSIT_US + TRANSIT_SPREAD_US * random.next(), this.arrive);
  };

  private readonly arrive: Hop = (packet) => {
    if (this.survives(packet)) this.deliver(packet);
    else packet.release();
  };

  private survives(packet: Packet): boolean {
    const { cell, inHandover } = this.radio;
    if (packet.report !== null) return !this.down && !inHandover && !this.fades();
    const counts = this.isUplink ? cell.truth.uplink : cell.truth.downlink;
    if (this.muted || this.down) {
      counts.blocked++;
      if (this.muted) this.mutedPackets++;
      return false;
    }
    counts.sent++;
    if (!inHandover && !this.fades()) return true;
    counts.lost++;
    if (inHandover) {
      counts.lostInHandover++;
      this.lostInHandover++;
    }
    return false;
  }

  private fades(): boolean {
    const now = this.conditions();
    if (now !== this.tunedTo) {
      const lossPercent = now.faultLossPercent + now.backgroundLossPercent * this.radio.exposure;
      this.chain.tune(lossPercent, now.meanBurstPackets);
      this.tunedTo = now;
    }
    return this.chain.lose();
  }

  private conditions(): Conditions {
    return this.isUplink ? this.radio.cell.uplink : this.radio.cell.downlink;
  }
}
