import { fitPredictor, predict } from './prediction.ts';
import { crossfade, pitchAtEnd, power } from './waveform.ts';

/** As in G.711 Appendix I: the level holds for 10 ms, and is gone after 60. */
const HOLD_MS = 10;
const FADED_MS = 60;
/** The vocal tract's filter: its memory, what it is fitted to, and how fast its ringing is damped. */
const TRACT_MS = 2;
const TRACT_WINDOW_MS = 20;
const TRACT_DECAY_PER_MS = 0.85;
/** The long predictor spans a pitch period, so that each harmonic goes on at its own rate. */
const PREDICTOR_MS = 16;
const MAX_ORDER_SHARE = 0.6;
const PREDICTED_SHARE = 0.6;
/** A prediction that is this much stronger than its source has run away. */
const MAX_POWER_RATIO = 4;
const MAX_RINGING_RATIO = 2;

function peakOf(signal: Iterable<number>): number {
  return Math.max(0, ...Array.from(signal, Math.abs));
}

/** Continues a signal by repeating its last pitch period, and with `predicts` also by prediction. */
export class Extension {
  readonly period: number;
  readonly voicing: number;
  private readonly cycle: Float32Array;
  /** The tract's answer to the step between the signal and the repeated wave, which hides the join. */
  private readonly ringing: Float64Array;
  private readonly predicted: Float32Array | undefined;

  constructor(
    signal: Float32Array,
    private readonly samplesPerMs: number,
    predicts: boolean,
  ) {
    const { period, voicing } = pitchAtEnd(signal, samplesPerMs);
    const from = signal.length - period;
    this.period = period;
    this.voicing = voicing;
    this.cycle = signal.slice(from);
    // The cycle's last quarter fades into what led up to its start, so that it loops smoothly.
    const overlap = Math.min(period >> 2, from);
    this.cycle.set(
      crossfade(signal.subarray(signal.length - overlap), signal.subarray(from - overlap)),
      period - overlap,
    );

    const orderOf = (ms: number): number =>
      Math.min(ms * samplesPerMs, Math.floor(MAX_ORDER_SHARE * signal.length));
    const order = orderOf(TRACT_MS);
    const tract = fitPredictor(signal.subarray(-TRACT_WINDOW_MS * samplesPerMs), order).map(
      (a, lag) => a * TRACT_DECAY_PER_MS ** (lag / samplesPerMs),
    );
    const step = signal.slice(signal.length - order).map((x, at) => x - this.waveAt(at - order));
    const ringing = predict(tract, step, TRACT_WINDOW_MS * samplesPerMs);
    // The filter of a pure tone can ring far louder than what struck it. The step then just dies away.
    const last = step.at(-1) ?? 0;
    this.ringing =
      peakOf(ringing) <= MAX_RINGING_RATIO * peakOf(step)
        ? ringing
        : ringing.map((_, at) => last * Math.exp(-(at + 1) / samplesPerMs));
    if (!predicts) return;
    const predictor = fitPredictor(signal, orderOf(PREDICTOR_MS));
    const predicted = Float32Array.from(predict(predictor, signal, FADED_MS * samplesPerMs));
    if (power(predicted) <= MAX_POWER_RATIO * power(signal)) this.predicted = predicted;
  }

  /** The periodic wave at any position, which may lie between samples or before the start. */
  waveAt(position: number): number {
    const { cycle, period } = this;
    const whole = Math.floor(position);
    const share = position - whole;
    const at = ((whole % period) + period) % period;
    const sample = (offset: number): number => cycle[(at + offset + period) % period] ?? 0;
    if (share === 0) return sample(0);
    // Catmull-Rom, since a straight line would dull the upper band.
    const [a, b, c, d] = [sample(-1), sample(0), sample(1), sample(2)];
    const cubic = 2 * a - 5 * b + 4 * c - d + share * (3 * (b - c) + d - a);
    return b + 0.5 * share * (c - a + share * cubic);
  }

  /** The sample at `at`, with the repeated wave moved on by `bend` samples. */
  sampleAt(at: number, bend = 0): number {
    const gain = Math.min((FADED_MS - at / this.samplesPerMs) / (FADED_MS - HOLD_MS), 1);
    if (gain <= 0) return 0;
    const repeated = this.waveAt(at + bend) + (this.ringing[at] ?? 0);
    const predicted = this.predicted?.[at] ?? repeated;
    return gain * (repeated + PREDICTED_SHARE * (predicted - repeated));
  }

  read(from: number, length: number): Float32Array {
    return new Float32Array(length).map((_, index) => this.sampleAt(from + index));
  }
}
