import { Link, type Hop } from '../engine/packet.ts';
import { GilbertChain } from '../gilbert.ts';
import type { CallContext } from './context.ts';
import { Terminal } from './terminal.ts';

const SPREAD_US = 500;

/** A party in the fixed network, behind the media gateway. The probe sees none of its own path. */
export class FixedLine {
  readonly terminal: Terminal;
  /** Takes what the other party sent. */
  readonly fromCore: Hop;

  constructor(context: CallContext, toCore: Hop) {
    const { random, scheduler, settings } = context;
    const delayUs = random.between(4000, 25_000);
    const [inward, outward] = [new Link(scheduler), new Link(scheduler)];
    const chain = new GilbertChain(random, {
      lossPercent: settings.upstreamLossPercent,
      meanBurstPackets: 1.2,
    });
    this.terminal = new Terminal(context, (packet) => {
      if (chain.lose()) packet.release();
      else inward.carry(packet, delayUs + SPREAD_US * random.next(), toCore);
    });
    this.fromCore = (packet) => outward.carry(packet, delayUs, this.terminal.receive);
  }
}
