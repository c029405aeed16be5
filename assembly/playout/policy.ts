/** What is known of the transit time before any packet, and how many packets that counts for. */
export class Guess {
  meanMs: f64 = 0;
  deviationMs: f64 = 0;
  packets: f64 = 0;
  /** Whether it comes from the stream's own jitter, or only from the depth. */
  isMeasured: bool = false;
  /** The depth that was configured. */
  depthMs: f64 = 0;
}

export class Observed {
  timeMs: f64 = 0;
  transitMs: f64 = 0;
  reordered: bool = false;
}

/**
 * A buffer policy is shown each packet as it arrives, and says where the playout line should be.
 * The line is on the scale of transit times: a packet whose transit exceeds it is late.
 */
export abstract class Policy {
  /** Whether it moves the line within speech, by time-scaling, or only in pauses. */
  scalesTime: bool = true;
  /** The least recent transit. */
  floorMs: f64 = 0;
  packetMs: f64 = 20;

  /** Forgets everything but a guess. */
  abstract start(guess: Guess): void;

  abstract observe(packet: Observed): void;

  abstract targetMs(): f64;

  /** Called before a talkspurt's first packet is observed. */
  beginTalkspurt(): void {
    return;
  }

  /**
   * How far to move the line now, given the audio that waits and the time since the last arrival.
   * A whole packet or more is urgent.
   */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  changeMs(playoutMs: f64, bufferedMs: f64, idleMs: f64): f64 {
    return this.targetMs() - playoutMs;
  }
}
