import { playoutInstance } from './instance.ts';
import { POLICIES, type Policy } from './policies.ts';

export interface SchedulerSettings {
  policy: Policy;
  /** The depth of a fixed buffer, and the depth at which an adaptive one begins. */
  bufferMs: number;
  packetMs: number;
}

/** The kernel frees nothing, so closed schedulers are used again. */
const spare = new Map<Policy, number[]>(POLICIES.map((policy) => [policy, []]));

/**
 * One buffer policy, driven packet by packet. A transit is the arrival time less the send time, and
 * the playout line is the greatest transit that is in time.
 */
export class Scheduler {
  private readonly call = playoutInstance().call;
  private handle: number | undefined;

  /** Begins at a stream's first packet, which is then given like any other. */
  constructor(
    private readonly settings: SchedulerSettings,
    timeMs: number,
    transitMs: number,
  ) {
    const { policy, bufferMs, packetMs } = settings;
    this.handle = spare.get(policy)?.pop() ?? this.call.newScheduler(POLICIES.indexOf(policy));
    this.call.startScheduler(this.handle, timeMs, transitMs, bufferMs, packetMs);
  }

  /** Whether the policy moves the line within speech, or only in pauses. */
  get scalesTime(): boolean {
    return this.call.scalesTime(this.open) !== 0;
  }

  /** For timing without audio: the kernel moves the line, and returns it as this packet meets it. */
  admit(timeMs: number, transitMs: number, beginsTalkspurt: boolean): number {
    return this.call.admitPacket(this.open, timeMs, transitMs, beginsTalkspurt);
  }

  /** For a receiver, which moves the line itself and asks `changeMs` how far. */
  observe(timeMs: number, transitMs: number): void {
    this.call.observePacket(this.open, timeMs, transitMs);
  }

  beginTalkspurt(): void {
    this.call.beginTalkspurt(this.open);
  }

  changeMs(timeMs: number, playoutMs: number, bufferedMs: number): number {
    return this.call.playoutChange(this.open, timeMs, playoutMs, bufferedMs);
  }

  close(): void {
    if (this.handle !== undefined) spare.get(this.settings.policy)?.push(this.handle);
    this.handle = undefined;
  }

  private get open(): number {
    if (this.handle === undefined) throw new Error('the scheduler is closed');
    return this.handle;
  }
}
