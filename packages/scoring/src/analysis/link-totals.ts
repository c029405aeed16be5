import type { LinkWindow } from '../rows.ts';
import { ratio } from './figures.ts';
import { QualityTotals } from './quality-totals.ts';
import type { Directions, LinkResult } from './result.ts';

/** The windows of one direction, summed. */
export class LinkTotals {
  private readonly quality = new QualityTotals();
  private expected = 0;
  private lost = 0;
  private discarded = 0;
  /** The packets of the windows that say something of discards, and of jitter. */
  private buffered = 0;
  private jitterWeight = 0;
  private jitterSumMs = 0;

  add(link: LinkWindow): void {
    this.quality.add(link.score, link.speechMs);
    this.expected += link.expected;
    this.lost += link.lost;
    if (link.discarded !== null) {
      this.discarded += link.discarded;
      this.buffered += link.expected;
    }
    if (link.jitterMs !== null) {
      this.jitterSumMs += link.jitterMs * link.expected;
      this.jitterWeight += link.expected;
    }
  }

  absorb(other: LinkTotals, moving: boolean): void {
    this.quality.absorb(other.quality, moving);
    this.expected += other.expected;
    this.lost += other.lost;
    this.discarded += other.discarded;
    this.buffered += other.buffered;
    this.jitterSumMs += other.jitterSumMs;
    this.jitterWeight += other.jitterWeight;
  }

  result(): LinkResult | null {
    const lost = Math.max(this.lost, 0);
    const lossPercent = ratio(100 * lost, this.expected);
    if (lossPercent === null) return null;
    return {
      expected: this.expected,
      lost,
      lossPercent,
      discardPercent: ratio(100 * this.discarded, this.buffered),
      jitterMs: ratio(this.jitterSumMs, this.jitterWeight),
      ...this.quality.result(),
    };
  }
}

export class DirectionTotals {
  readonly uplink = new LinkTotals();
  readonly downlink = new LinkTotals();

  result(): Directions {
    return { uplink: this.uplink.result(), downlink: this.downlink.result() };
  }
}
