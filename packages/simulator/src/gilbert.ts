import type { Random } from './random.ts';

export interface GilbertOptions {
  lossPercent: number;
  /** The mean length of a run of losses. 1 means never two in a row. */
  meanBurstPackets: number;
}

/** The two-state loss chain: every packet is lost in the bad state, and none in the good one. */
export class GilbertChain {
  private bad = false;
  private goodToBad = 0;
  private badToGood = 1;

  constructor(
    private readonly random: Random,
    { lossPercent, meanBurstPackets }: GilbertOptions,
  ) {
    this.tune(lossPercent, meanBurstPackets);
  }

  /** Changes the rates and keeps the state. Bursts lengthen if they are too short for the loss. */
  tune(lossPercent: number, meanBurstPackets: number): void {
    const loss = Math.min(lossPercent / 100, 1);
    if (loss === 1) {
      this.goodToBad = 1;
      this.badToGood = 0;
      return;
    }
    this.badToGood = Math.min(1 / meanBurstPackets, (1 - loss) / loss, 1);
    this.goodToBad = (this.badToGood * loss) / (1 - loss);
  }

  /** Steps the chain by one packet, and says whether that packet is lost. */
  lose(): boolean {
    const draw = this.random.next();
    this.bad = this.bad ? draw >= this.badToGood : draw < this.goodToBad;
    return this.bad;
  }
}
