// Moves the playout line as a policy asks and as a receiver can. It sees one packet at a time.
import { Erlang } from './erlang';
import { CREEP, Fixed } from './fixed';
import { Fuzzy } from './fuzzy';
import { PolicyKind, RESYNC_AFTER_MS } from './layout';
import { Guess, Observed, Policy } from './policy';
import { Quantile } from './quantile';
import { Ramjee1, Ramjee2, Ramjee3, Ramjee4 } from './ramjee';
import { Receiver } from './receiver';

const MAX_DEPTH_MS: f64 = 1000;
/** The floor rises to the least transit of each such block, so that it follows a lasting step. */
const FLOOR_BLOCK_MS: f64 = 2000;
/** Timing shows no pauses in a stream without DTX, so one is assumed this often. */
const MAX_TALKSPURT_MS: f64 = 2000;
/** The share of a frame that time-scaling adds; it removes less, as it spares voiced frames. */
const MAX_EXPANSION: f64 = 0.5;
const MAX_COMPRESSION: f64 = 0.1;
const MAX_FRAMES_BETWEEN_PACKETS = 128;
/** The packets that a configured depth, and a stream's running jitter, count for. */
const COLD_PACKETS: f64 = 4;
const WARM_PACKETS: f64 = 50;

const guess = new Guess();
const observed = new Observed();

function policyOf(kind: PolicyKind): Policy {
  if (kind == PolicyKind.Ramjee1) return new Ramjee1();
  if (kind == PolicyKind.Ramjee2) return new Ramjee2();
  if (kind == PolicyKind.Ramjee3) return new Ramjee3();
  if (kind == PolicyKind.Ramjee4) return new Ramjee4();
  if (kind == PolicyKind.Fuzzy) return new Fuzzy();
  if (kind == PolicyKind.Erlang) return new Erlang();
  if (kind == PolicyKind.Quantile) return new Quantile();
  if (kind == PolicyKind.Receiver) return new Receiver();
  return new Fixed();
}

export class Scheduler {
  policy: Policy;
  playoutMs: f64 = 0;
  private minDepthPackets: f64;
  private arrivedMs: f64 = 0;
  private newestSentMs: f64 = 0;
  private nextFrameMs: f64 = 0;
  private talkspurtFromMs: f64 = 0;
  private lateSinceMs: f64 = 0;
  private blockFromMs: f64 = 0;
  private blockLeastMs: f64 = 0;

  constructor(kind: PolicyKind) {
    this.policy = policyOf(kind);
    this.minDepthPackets = kind == PolicyKind.Fixed ? 0 : 1;
  }

  /** Begins a stream at its first packet, `depthMs` deep. */
  startCold(timeMs: f64, transitMs: f64, depthMs: f64): void {
    guess.meanMs = transitMs;
    guess.deviationMs = depthMs / 4;
    guess.packets = COLD_PACKETS;
    guess.isMeasured = false;
    guess.depthMs = depthMs;
    this.start(timeMs, transitMs, transitMs);
    this.playoutMs = transitMs + depthMs;
  }

  /** Joins a stream of which only the running state is known, at a packet with no transit. */
  startWarm(timeMs: f64, jitterMs: f64, queuedMs: f64): void {
    // Of an exponential delay, RFC 3550's jitter is both the mean and the deviation.
    guess.meanMs = jitterMs - queuedMs;
    guess.deviationMs = jitterMs;
    guess.packets = WARM_PACKETS;
    guess.isMeasured = true;
    this.start(timeMs, 0, -queuedMs);
    this.playoutMs = this.bounded(this.policy.targetMs());
  }

  /** Tells the policy of a packet, and leaves the line to the caller. */
  observe(timeMs: f64, transitMs: f64): void {
    const policy = this.policy;
    policy.floorMs = min(policy.floorMs + CREEP * max(timeMs - this.arrivedMs, 0), transitMs);
    this.blockLeastMs = min(this.blockLeastMs, transitMs);
    if (timeMs - this.blockFromMs >= FLOOR_BLOCK_MS) {
      policy.floorMs = max(policy.floorMs, this.blockLeastMs);
      this.blockFromMs = timeMs;
      this.blockLeastMs = transitMs;
    }
    observed.timeMs = this.arrivedMs = timeMs;
    observed.transitMs = transitMs;
    observed.reordered = timeMs - transitMs < this.newestSentMs;
    this.newestSentMs = max(this.newestSentMs, timeMs - transitMs);
    policy.observe(observed);
  }

  changeMs(timeMs: f64, playoutMs: f64, bufferedMs: f64): f64 {
    const wishMs = this.policy.changeMs(playoutMs, bufferedMs, timeMs - this.arrivedMs);
    return this.bounded(playoutMs + wishMs) - playoutMs;
  }

  /** Plays up to a packet's arrival, and returns the line that it meets. */
  admit(timeMs: f64, transitMs: f64, beginsTalkspurt: bool): f64 {
    const policy = this.policy;
    const sentMs = timeMs - transitMs;
    if (policy.scalesTime) this.scaleUntil(timeMs);
    const isOverdue = !policy.scalesTime && sentMs - this.talkspurtFromMs >= MAX_TALKSPURT_MS;
    const adapts = sentMs > this.newestSentMs && (beginsTalkspurt || isOverdue);
    // A pause can be shortened to nothing, but speech that waits is not skipped.
    const earliestMs = isOverdue
      ? -Infinity
      : this.playoutMs - (sentMs - this.newestSentMs - policy.packetMs);
    if (adapts) policy.beginTalkspurt();
    this.observe(timeMs, transitMs);
    if (adapts) {
      this.playoutMs = this.bounded(max(policy.targetMs(), earliestMs));
      this.talkspurtFromMs = sentMs;
    }

    if (transitMs <= this.playoutMs) {
      this.lateSinceMs = Infinity;
    } else if (timeMs - this.lateSinceMs >= RESYNC_AFTER_MS) {
      policy.floorMs = max(policy.floorMs, transitMs - MAX_DEPTH_MS / 2);
      this.playoutMs = this.bounded(max(policy.targetMs(), transitMs + policy.packetMs));
      this.lateSinceMs = Infinity;
    } else {
      this.lateSinceMs = min(this.lateSinceMs, timeMs);
    }
    return this.playoutMs;
  }

  private start(timeMs: f64, transitMs: f64, floorMs: f64): void {
    this.policy.floorMs = floorMs;
    this.policy.start(guess);
    this.arrivedMs = this.nextFrameMs = this.blockFromMs = timeMs;
    this.newestSentMs = this.talkspurtFromMs = timeMs - transitMs;
    this.lateSinceMs = Infinity;
    this.blockLeastMs = transitMs;
  }

  private bounded(playoutMs: f64): f64 {
    const floorMs = this.policy.floorMs;
    const leastMs = floorMs + this.minDepthPackets * this.policy.packetMs;
    return min(max(playoutMs, leastMs), floorMs + MAX_DEPTH_MS);
  }

  /** Only audio that has arrived can be stretched or squeezed. */
  private scaleUntil(timeMs: f64): void {
    const frameMs = this.policy.packetMs;
    for (let frame = 0; frame < MAX_FRAMES_BETWEEN_PACKETS && this.nextFrameMs < timeMs; frame++) {
      const bufferedMs = this.newestSentMs + frameMs - (this.nextFrameMs - this.playoutMs);
      if (bufferedMs <= 0) break;
      const changeMs = this.changeMs(this.nextFrameMs, this.playoutMs, bufferedMs);
      this.playoutMs += min(max(changeMs, -MAX_COMPRESSION * frameMs), MAX_EXPANSION * frameMs);
      this.nextFrameMs += frameMs;
    }
    this.nextFrameMs = max(this.nextFrameMs, timeMs);
  }
}
