import type { Random } from '../random.ts';
import type { CellTruth, LinkTruth } from '../truth.ts';
import type { Direction, PlantedFault } from './faults.ts';
import type { Cell } from './layout.ts';

/** The state of one direction between a cell's handsets and the probe. */
export interface Conditions {
  backgroundLossPercent: number;
  faultLossPercent: number;
  meanBurstPackets: number;
  /** The mean of an exponential extra delay. */
  jitterMs: number;
  delayMs: number;
}

const BACKGROUND_BURST_PACKETS = 1.3;
const BACKGROUND_SWING = 0.4;

/** A cell while the simulation runs: its present conditions and its counts. */
export class LiveCell {
  readonly truth: CellTruth;
  readonly neighbours: LiveCell[] = [];
  readonly faults: PlantedFault[] = [];
  activeFaults: PlantedFault[] = [];
  /** Replaced, never changed, so a handset notices news by comparing references. */
  uplink: Conditions;
  downlink: Conditions;
  private readonly meanLossPercent: Record<Direction, number>;
  private readonly swingPeriodS: number;
  private readonly swingPhase: number;

  constructor(
    readonly plan: Cell,
    backgroundLossPercent: number,
    random: Random,
  ) {
    this.truth = { ...plan, calls: 0, uplink: noPackets(), downlink: noPackets() };
    this.meanLossPercent = {
      uplink: backgroundLossPercent * random.between(0.4, 1.6),
      downlink: backgroundLossPercent * random.between(0.4, 1.6),
    };
    this.swingPeriodS = random.between(300, 1200);
    this.swingPhase = random.next();
    this.uplink = this.conditions('uplink', 0);
    this.downlink = this.conditions('downlink', 0);
  }

  refresh(timeS: number): void {
    this.activeFaults = this.faults.filter(
      (fault) => fault.startS <= timeS && timeS < (fault.endS ?? Infinity),
    );
    this.uplink = this.conditions('uplink', timeS);
    this.downlink = this.conditions('downlink', timeS);
  }

  private conditions(direction: Direction, timeS: number): Conditions {
    const swing = Math.sin(2 * Math.PI * (timeS / this.swingPeriodS + this.swingPhase));
    const conditions = {
      backgroundLossPercent: this.meanLossPercent[direction] * (1 + BACKGROUND_SWING * swing),
      faultLossPercent: 0,
      meanBurstPackets: BACKGROUND_BURST_PACKETS,
      jitterMs: 0,
      delayMs: 0,
    };
    for (const fault of this.activeFaults) {
      if (!touches(fault, direction)) continue;
      if ('jitterMs' in fault) conditions.jitterMs += fault.jitterMs;
      if ('delayMs' in fault) conditions.delayMs += fault.delayMs;
      if ('lossPercent' in fault) {
        const before = conditions.faultLossPercent;
        if (fault.lossPercent > before) conditions.meanBurstPackets = fault.meanBurstPackets;
        conditions.faultLossPercent += fault.lossPercent * (1 - before / 100);
      }
    }
    return conditions;
  }
}

function touches({ kind }: PlantedFault, direction: Direction): boolean {
  if (kind === 'weak-uplink' || kind === 'uplink-jitter') return direction === 'uplink';
  return kind !== 'congested-downlink' || direction === 'downlink';
}

function noPackets(): LinkTruth {
  return { sent: 0, lost: 0, lostInHandover: 0, blocked: 0 };
}
