// Ryu and others: the average delay d falls slowly, and rises at a rate that a fuzzy system sets.
import { Guess, Observed, Policy } from './policy';
import { ALPHA } from './ramjee';

/** Both inputs have three triangular sets, whose peaks are this far apart. */
const INPUT_STEP_MS: f64 = 20;
/** The peaks of the sets of β, which reach as far as their neighbours' peaks. */
const LOW: f64 = 0.3;
const MEDIUM: f64 = 0.6;
const HIGH: f64 = 0.9;
const OUTPUT_STEP: f64 = 0.3;
const GRAVITY_POINTS = 40;
/** Less than this takes no frame of its own. */
const ROUNDING_MS: f64 = 0.001;

function triangle(value: f64, peak: f64, halfWidth: f64): f64 {
  return max(1 - abs(value - peak) / halfWidth, 0);
}

/** The paper's table 1, by min-max inference and the centre of gravity. */
function fuzzyBeta(errorMs: f64, changeMs: f64): f64 {
  const error = min(errorMs / INPUT_STEP_MS, 2);
  const change = max(min(changeMs / INPUT_STEP_MS, 1), -1);
  const zero = triangle(error, 0, 1);
  const small = triangle(error, 1, 1);
  const big = triangle(error, 2, 1);
  const falling = triangle(change, -1, 1);
  const steady = triangle(change, 0, 1);
  const rising = triangle(change, 1, 1);

  const high = max(max(min(falling, zero), min(falling, small)), min(steady, zero));
  const medium = max(max(min(falling, big), min(steady, small)), min(rising, zero));
  const low = max(max(min(steady, big), min(rising, small)), min(rising, big));

  let moment: f64 = 0;
  let area: f64 = 0;
  for (let point = 0; point < GRAVITY_POINTS; point++) {
    const beta = (<f64>point + 0.5) / GRAVITY_POINTS;
    const degree = max(
      min(low, triangle(beta, LOW, OUTPUT_STEP)),
      max(
        min(medium, triangle(beta, MEDIUM, OUTPUT_STEP)),
        min(high, triangle(beta, HIGH, OUTPUT_STEP)),
      ),
    );
    moment += degree * beta;
    area += degree;
  }
  return moment / area;
}

export class Fuzzy extends Policy {
  private d: f64 = 0;
  private errorBeforeMs: f64 = 0;

  start(guess: Guess): void {
    // d settles near the peaks of the delay, not at its mean.
    this.d = guess.meanMs + 2 * guess.deviationMs;
    this.errorBeforeMs = 0;
  }

  observe(packet: Observed): void {
    const D = packet.transitMs;
    const errorMs = D - this.d;
    const weight = errorMs > 0 ? fuzzyBeta(errorMs, errorMs - this.errorBeforeMs) : ALPHA;
    this.errorBeforeMs = errorMs;
    this.d = weight * this.d + (1 - weight) * D;
  }

  /** The frames that cover d, and one for the packets above it. */
  targetMs(): f64 {
    const frames = ceil((this.d - this.floorMs - ROUNDING_MS) / this.packetMs) + 1;
    return this.floorMs + frames * this.packetMs;
  }
}
