import { Call } from './call/call.ts';
import type { Codec } from './call/codecs.ts';
import { PacketPool } from './engine/packet.ts';
import { Scheduler } from './engine/scheduler.ts';
import type { Tap } from './engine/tap.ts';
import { AddressPool } from './network/addresses.ts';
import type { Network } from './network/network.ts';
import type { Settings } from './options.ts';
import type { Random } from './random.ts';
import type { WeightedChoice } from './weighted-choice.ts';

/** What all lines share. */
export interface World {
  settings: Settings;
  network: Network;
  codecs: WeightedChoice<Codec[]>;
  tap: Tap;
}

/**
 * One of the concurrent calls: a line on which one call follows another. No line affects another,
 * so each can run through a slice of time alone, while its state is in the processor's cache.
 */
export class Line {
  readonly scheduler: Scheduler;
  /** Empty unless the truth is collected. */
  readonly collected: Call[] = [];
  calls = 0;
  private readonly packets = new PacketPool();
  private readonly addresses: AddressPool;
  private call: Call | null = null;
  private isClosed = false;

  constructor(
    private readonly world: World,
    private readonly index: number,
    private readonly random: Random,
  ) {
    this.scheduler = new Scheduler(world.settings.startUs);
    this.addresses = new AddressPool(index, world.settings.concurrentCalls);
    this.dialSoon();
  }

  get isBusy(): boolean {
    return this.call !== null || this.packets.inFlight > 0;
  }

  /** Hangs up, and dials no more. */
  close(): void {
    this.isClosed = true;
    this.call?.hangUp();
  }

  private dialSoon(): void {
    this.call = null;
    this.scheduler.afterMs(this.random.between(0, 1000), () => this.isClosed || this.dial());
  }

  private dial(): void {
    const { scheduler, packets, addresses } = this;
    const { settings, network, codecs, tap } = this.world;
    const random = this.random.fork();
    // A line keeps to its own part of the network, so that a cell's load is steady.
    const home = network.load.at((this.index + random.next()) / settings.concurrentCalls);
    const isMobile = random.chance(settings.mobileToMobileShare);
    const far = isMobile ? network.load.at(random.next()) : undefined;
    const cells = random.chance(0.5)
      ? { caller: home, callee: far }
      : { caller: far, callee: home };
    const unique = [random.uint32(), scheduler.unixUs, this.index].map((part) => part.toString(36));
    const context = {
      settings,
      scheduler,
      tap,
      packets,
      addresses,
      random,
      callId: `${unique.join('-')}@ims.example`,
      codec: random.pick(codecs.at(random.next())),
      ipv6: random.chance(settings.ipv6Share) || !addresses.hasIpv4,
    };
    this.call = new Call(context, cells, () => this.dialSoon());
    this.calls++;
    if (settings.collectTruth) this.collected.push(this.call);
  }
}
