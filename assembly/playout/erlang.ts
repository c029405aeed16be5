// k-Erlang scheduling: fits that distribution to the delay, and weighs delay against late loss.
import { MomentsPolicy } from './moments';

/**
 * The cost is the delay plus this many ms times the chance of being late. It gives the mean
 * buffering of Kim and Seo's baseline, 46 ms, on their six networks.
 */
const LATE_COST_MS: f64 = 3700;
const MAX_STAGES: f64 = 64;
const MIN_DEVIATION_MS: f64 = 0.1;
const NEWTON_STEPS = 5;

/** Stirling's series for ln((k - 1)!), which is within 0.003 from k = 1. */
function logGamma(k: f64): f64 {
  return (k - 0.5) * Math.log(k) - k + 0.5 * Math.log(2 * Math.PI) + 1 / (12 * k);
}

export class Erlang extends MomentsPolicy {
  /** The cost is least where the density has fallen to 1 / LATE_COST_MS. */
  targetMs(): f64 {
    const deviationMs = max(this.deviationMs, MIN_DEVIATION_MS);
    const ratio = max(this.meanMs - this.floorMs, 0) / deviationMs;
    const k = min(max(nearest(ratio * ratio), 1), MAX_STAGES);
    const stageMs = deviationMs / sqrt(k);
    const level = Math.log(LATE_COST_MS / stageMs) - logGamma(k);
    let stages = k + 6 * sqrt(k);
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const excess = (k - 1) * Math.log(stages) - stages + level;
      stages = max(stages - excess / ((k - 1) / stages - 1), k);
    }
    return this.meanMs + (stages - k) * stageMs;
  }
}
