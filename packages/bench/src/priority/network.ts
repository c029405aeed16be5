// Fits the kernel's small network (assembly/priority/network.ts) by least squares, with Adam.
import { PRIORITY_FEATURES as FEATURES, PRIORITY_HIDDEN_UNITS as UNITS } from '@cellmos/kernel';
import { Random } from '@cellmos/simulator';
import { mean } from '../statistics.ts';

/** A packet: the features of each of its frames, whose mean output should be the target. */
export interface Example {
  frames: number[][];
  target: number;
}

// The weights, in the kernel's order: biases, outputs, a row for each feature. Then the bias.
const OUTPUTS = UNITS;
const ROWS = 2 * UNITS;
const BIAS = ROWS + FEATURES * UNITS;

const STEPS = 12_000;
const BATCH = 32;
const RATE = 0.01;
const DECAY = 0.0005;

const at = (values: ArrayLike<number>, index: number): number => values[index] ?? 0;

function addTo(values: Float64Array, index: number, amount: number): void {
  values[index] = at(values, index) + amount;
}

function activation(weights: Float64Array, features: number[], unit: number): number {
  let sum = at(weights, unit);
  for (let index = 0; index < FEATURES; index++) {
    sum += at(features, index) * at(weights, ROWS + index * UNITS + unit);
  }
  return Math.max(sum, 0);
}

export function predict(weights: Float64Array, frames: number[][]): number {
  let sum = 0;
  for (const features of frames) {
    for (let unit = 0; unit < UNITS; unit++) {
      sum += at(weights, OUTPUTS + unit) * activation(weights, features, unit);
    }
  }
  return at(weights, BIAS) + sum / frames.length;
}

function addGradient(gradient: Float64Array, weights: Float64Array, example: Example): void {
  const error = (predict(weights, example.frames) - example.target) / BATCH;
  const share = error / example.frames.length;
  addTo(gradient, BIAS, error);
  for (const features of example.frames) {
    for (let unit = 0; unit < UNITS; unit++) {
      const active = activation(weights, features, unit);
      if (active === 0) continue;
      const back = share * at(weights, OUTPUTS + unit);
      addTo(gradient, OUTPUTS + unit, share * active);
      addTo(gradient, unit, back);
      for (let index = 0; index < FEATURES; index++) {
        addTo(gradient, ROWS + index * UNITS + unit, back * at(features, index));
      }
    }
  }
}

function descend(examples: Example[]): Float64Array {
  const random = new Random(1);
  const weights = new Float64Array(BIAS + 1).map(() => random.between(-0.3, 0.3));
  const [gradient, speed, power] = [weights.slice(), weights.map(() => 0), weights.map(() => 0)];
  for (let step = 1; step <= STEPS; step++) {
    gradient.fill(0);
    for (let drawn = 0; drawn < BATCH; drawn++)
      addGradient(gradient, weights, random.pick(examples));
    const rate = RATE * (1 - step / STEPS) * Math.sqrt(1 - 0.999 ** step);
    gradient.forEach((slope, index) => {
      const decayed = slope + DECAY * at(weights, index);
      addTo(speed, index, 0.1 * (decayed - at(speed, index)));
      addTo(power, index, 0.001 * (decayed ** 2 - at(power, index)));
      addTo(weights, index, (-rate * at(speed, index)) / (Math.sqrt(at(power, index)) + 1e-8));
    });
  }
  return weights;
}

/** Fits on standardised features, and folds the standardising into the weights. */
export function fitNetwork(examples: Example[]): Float64Array {
  const rows = examples.flatMap(({ frames }) => frames);
  const centres = Array.from({ length: FEATURES }, (_, index) =>
    mean(rows.map((row) => at(row, index))),
  );
  const gains = centres.map((centre, index) => {
    const deviation = Math.sqrt(mean(rows.map((row) => (at(row, index) - centre) ** 2)));
    return deviation > 1e-6 ? 1 / deviation : 0;
  });
  const standardise = (row: number[]): number[] =>
    row.map((value, index) => (value - at(centres, index)) * at(gains, index));
  const weights = descend(
    examples.map(({ frames, target }) => ({ frames: frames.map(standardise), target })),
  );
  centres.forEach((centre, index) => {
    for (let unit = 0; unit < UNITS; unit++) {
      const place = ROWS + index * UNITS + unit;
      weights[place] = at(weights, place) * at(gains, index);
      addTo(weights, unit, -centre * at(weights, place));
    }
  });
  return weights;
}

/** The output bias and the other weights, with the output multiplied by `gain`. */
export function exportNetwork(
  weights: Float64Array,
  gain: number,
): { bias: number; rest: number[] } {
  const rest = [...weights.subarray(0, BIAS)].map((weight, index) =>
    index >= OUTPUTS && index < ROWS ? weight * gain : weight,
  );
  return { bias: at(weights, BIAS) * gain, rest };
}
