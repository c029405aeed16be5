import { Link, type Hop } from '../engine/packet.ts';
import { proxyAddress, type Socket } from '../network/addresses.ts';
import type { Direction } from '../network/faults.ts';
import type { LiveCell } from '../network/live-cell.ts';
import type { HandoverTruth, Role, StreamTruth } from '../truth.ts';
import { Bearer } from './bearer.ts';
import type { CallContext } from './context.ts';
import { RadioLink, type Radio } from './radio-link.ts';
import { Terminal } from './terminal.ts';

const SIP_PORT = 5060;
const CORE_TRANSIT_US = 1500;
/** A downlink that goes silent has worked at first, so its reports stall and do not vanish. */
const DOWNLINK_MUTE_AFTER_MS = 3000;

/** Where a handset's media goes from and to. */
export interface MediaSockets {
  local: Socket;
  remote: Socket;
}

/**
 * A mobile party. The order of its parts is what a probe in the core can and cannot know:
 *
 *     terminal ─► radio link ─► probe ─► core
 *     terminal ◄─ radio link ◄─ probe ◄─ core
 */
export class Handset {
  readonly terminal: Terminal;
  readonly radio: Radio;
  readonly visited: LiveCell[];
  readonly handovers: HandoverTruth[] = [];
  readonly sip: Socket;
  readonly proxy: Socket;
  readonly bearers: Record<Direction, Bearer>;
  /** Takes what the other party sent. */
  readonly fromCore: Hop;
  private readonly links: Record<Direction, RadioLink>;

  constructor(
    private readonly context: CallContext,
    readonly role: Role,
    cell: LiveCell,
    readonly media: MediaSockets,
    toCore: Hop,
  ) {
    const { random, scheduler, settings } = context;
    this.visited = [cell];
    this.sip = { address: media.local.address, port: SIP_PORT };
    this.proxy = { address: proxyAddress(context.ipv6), port: SIP_PORT };
    this.radio = {
      cell,
      inHandover: false,
      drxPhaseUs: random.integer(0, 1000 * settings.drxCycleMs),
      exposure: random.exponential(1),
    };
    const uplink = new Bearer(context, 'uplink', cell.plan, media.local, media.remote);
    const downlink = new Bearer(context, 'downlink', cell.plan, media.local, media.remote);
    this.bearers = { uplink, downlink };

    const core = new Link(scheduler);
    const radioUp = new RadioLink(context, this.radio, 'uplink', (packet) => {
      uplink.writeMedia(packet);
      core.carry(packet, CORE_TRANSIT_US, toCore);
    });
    this.terminal = new Terminal(context, radioUp.send);
    const radioDown = new RadioLink(context, this.radio, 'downlink', this.terminal.receive);
    this.fromCore = (packet) => {
      downlink.writeMedia(packet);
      radioDown.send(packet);
    };
    this.links = { uplink: radioUp, downlink: radioDown };
  }

  get hasOneWayAudio(): boolean {
    return this.links.uplink.mutedPackets + this.links.downlink.mutedPackets > 0;
  }

  get isLost(): boolean {
    return this.links.uplink.down;
  }

  /** One-way audio strikes when a call is answered, and stays with it through handovers. */
  meetCellFaults(): void {
    const { random, scheduler } = this.context;
    for (const fault of this.radio.cell.activeFaults) {
      if (fault.kind !== 'one-way-audio' || !random.chance(fault.callShare)) continue;
      const mute = (): void => {
        this.links[fault.direction].muted = true;
      };
      if (fault.direction === 'uplink') mute();
      else scheduler.afterMs(DOWNLINK_MUTE_AFTER_MS, mute);
    }
  }

  loseRadio(): void {
    this.links.uplink.down = true;
    this.links.downlink.down = true;
  }

  handOver(to: LiveCell, gapMs: number, done: () => void): void {
    const { scheduler } = this.context;
    const from = this.radio.cell.plan;
    this.radio.inHandover = true;
    this.links.uplink.lostInHandover = 0;
    scheduler.afterMs(gapMs, () => {
      this.radio.inHandover = false;
      this.radio.cell = to;
      this.visited.push(to);
      this.bearers.uplink.moveTo(to.plan);
      this.bearers.downlink.moveTo(to.plan);
      this.handovers.push({
        side: this.role,
        from: from.cell,
        to: to.plan.cell,
        atUs: scheduler.unixUs,
        gapMs,
        uplinkLost: this.links.uplink.lostInHandover,
        siteChanged: from.site !== to.plan.site,
        namedBy: null,
      });
      done();
    });
  }

  streams(): StreamTruth[] {
    return [...this.bearers.uplink.truth(this.role), ...this.bearers.downlink.truth(this.role)];
  }
}
