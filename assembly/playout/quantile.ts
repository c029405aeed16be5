// The target delay of WebRTC's NetEq: a quantile of a histogram that forgets.
import { Guess, Observed, Policy } from './policy';

const BUCKETS = 100;
const BUCKET_MS: f64 = 20;
const QUANTILE: f64 = 0.95;
/** The histogram of peaks takes the greatest delay of each such interval. */
const INTERVAL_MS: f64 = 500;
const PEAK_FORGET: f64 = 0.983;
const REORDER_FORGET: f64 = 0.9993;
/** 20 ms for each 1 % of packets that come out of order and too late. */
const REORDER_COST_MS: f64 = 2000;

class Histogram {
  private shares: StaticArray<f64> = new StaticArray<f64>(BUCKETS);
  private updates: f64 = 0;
  /** The buckets from here on are empty. */
  private used: i32 = 0;

  constructor(private forget: f64) {}

  start(delayMs: f64, updates: f64): void {
    this.shares.fill(0);
    this.updates = 0;
    this.used = 0;
    this.add(delayMs);
    this.updates = updates;
  }

  add(delayMs: f64): void {
    const hit = <i32>min(max(delayMs / BUCKET_MS, 0), BUCKETS - 1);
    const forget = min(this.forget, 1 - 2 / (++this.updates + 1));
    for (let bucket = 0; bucket < this.used; bucket++) this.shares[bucket] *= forget;
    this.shares[hit] += 1 - forget;
    this.used = max(this.used, hit + 1);
  }

  quantileMs(share: f64): f64 {
    let bucket = 0;
    for (let sum: f64 = 0; sum < share && bucket < this.used; bucket++) sum += this.shares[bucket];
    return <f64>bucket * BUCKET_MS;
  }

  cheapestMs(lateCostMs: f64): f64 {
    let beyond: f64 = 1;
    let leastCostMs = Infinity;
    let bestMs: f64 = 0;
    for (let bucket = 0; bucket < this.used; bucket++) {
      beyond -= this.shares[bucket];
      const delayMs = <f64>(bucket + 1) * BUCKET_MS;
      if (delayMs + lateCostMs * beyond >= leastCostMs) continue;
      leastCostMs = delayMs + lateCostMs * beyond;
      bestMs = delayMs;
    }
    return bestMs;
  }
}

export class Quantile extends Policy {
  private peaks: Histogram = new Histogram(PEAK_FORGET);
  private reorders: Histogram = new Histogram(REORDER_FORGET);
  private intervalFromMs: f64 = NaN;
  private peakMs: f64 = 0;

  start(guess: Guess): void {
    const intervals = floor((guess.packets * this.packetMs) / INTERVAL_MS);
    this.peaks.start(guess.meanMs + 3 * guess.deviationMs - this.floorMs, intervals);
    this.reorders.start(0, guess.packets);
    this.intervalFromMs = NaN;
    this.peakMs = 0;
  }

  observe(packet: Observed): void {
    const delayMs = packet.transitMs - this.floorMs;
    this.reorders.add(packet.reordered ? delayMs : 0);
    if (packet.reordered) return;
    if (isNaN(this.intervalFromMs)) this.intervalFromMs = packet.timeMs;
    if (packet.timeMs - this.intervalFromMs > INTERVAL_MS) {
      this.peaks.add(this.peakMs);
      this.intervalFromMs = packet.timeMs;
      this.peakMs = 0;
    }
    this.peakMs = max(this.peakMs, delayMs);
  }

  targetMs(): f64 {
    return (
      this.floorMs + max(this.peaks.quantileMs(QUANTILE), this.reorders.cheapestMs(REORDER_COST_MS))
    );
  }
}
