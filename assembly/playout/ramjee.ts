// Ramjee, Kurose, Towsley and Schulzrinne (1994), in their names: n is a packet's transit, d its
// estimate and v its variation. A talkspurt plays at d + 4v.
import { Guess, Observed, Policy } from './policy';

export const ALPHA: f64 = 0.998002;
const RISING_ALPHA: f64 = 0.75;
const PEAK_DEVIATIONS: f64 = 2.5;
const SPIKE_ALPHA: f64 = 0.875;
/** The paper's 800 and 63, in ticks of 8 kHz. */
const SPIKE_BEGINS_MS: f64 = 100;
const SPIKE_ENDS_MS: f64 = 7.875;

/** Algorithm 1: a slow moving average. */
export class Ramjee1 extends Policy {
  protected d: f64 = 0;
  protected v: f64 = 0;

  start(guess: Guess): void {
    this.scalesTime = false;
    this.d = guess.meanMs;
    this.v = guess.deviationMs;
  }

  observe(packet: Observed): void {
    const n = packet.transitMs;
    this.estimate(n);
    this.v = ALPHA * this.v + (1 - ALPHA) * abs(this.d - n);
  }

  targetMs(): f64 {
    return this.d + 4 * this.v;
  }

  protected estimate(n: f64): void {
    this.d = ALPHA * this.d + (1 - ALPHA) * n;
  }
}

/** Algorithm 2: it rises fast and falls slowly. */
export class Ramjee2 extends Ramjee1 {
  start(guess: Guess): void {
    super.start(guess);
    if (!guess.isMeasured) return;
    // By now d would be among the peaks, and v its distance from the mean.
    this.v = PEAK_DEVIATIONS * guess.deviationMs;
    this.d += this.v;
  }

  protected estimate(n: f64): void {
    const alpha = n > this.d ? RISING_ALPHA : ALPHA;
    this.d = alpha * this.d + (1 - alpha) * n;
  }
}

/** Algorithm 3: the least transit of the talkspurt before. */
export class Ramjee3 extends Ramjee1 {
  private leastMs: f64 = Infinity;

  start(guess: Guess): void {
    super.start(guess);
    this.leastMs = Infinity;
  }

  beginTalkspurt(): void {
    if (this.leastMs < Infinity) this.d = this.leastMs;
    this.leastMs = Infinity;
  }

  protected estimate(n: f64): void {
    this.leastMs = min(this.leastMs, n);
  }
}

/** Algorithm 4: a fast average that follows a spike packet by packet. */
export class Ramjee4 extends Ramjee1 {
  private inSpike: bool = false;
  private slope: f64 = 0;
  private n1: f64 = 0;
  private n2: f64 = 0;

  start(guess: Guess): void {
    super.start(guess);
    this.inSpike = false;
    this.n1 = this.n2 = guess.meanMs;
  }

  observe(packet: Observed): void {
    const n = packet.transitMs;
    const n1 = this.n1;
    const n2 = this.n2;
    this.n2 = n1;
    this.n1 = n;
    if (this.inSpike) {
      this.slope = this.slope / 2 + abs(2 * n - n1 - n2) / 8;
      this.inSpike = this.slope > SPIKE_ENDS_MS;
      if (!this.inSpike) return;
    } else if (abs(n - n1) > 2 * this.v + SPIKE_BEGINS_MS) {
      this.slope = 0;
      this.inSpike = true;
    }
    this.d = this.inSpike ? this.d + n - n1 : SPIKE_ALPHA * this.d + (1 - SPIKE_ALPHA) * n;
    this.v = SPIKE_ALPHA * this.v + (1 - SPIKE_ALPHA) * abs(n - this.d);
  }
}
