// The variable part of the network's delay.

/** The chance that a delay is greater than `ms`. */
export type Survival = (ms: number) => number;

/** No plan looks further than this. */
export const HORIZON_MS = 3000;
const STEP_MS = 0.125;
const NEGLIGIBLE = 1e-10;

type Matrix = number[][];

function product(a: Matrix, b: Matrix): Matrix {
  return a.map((row) =>
    row.map((_, to) => row.reduce((sum, share, via) => sum + share * (b[via]?.[to] ?? 0), 0)),
  );
}

/** The chances of moving from one router's queue to another's in STEP_MS, by scaling and squaring. */
function stepMatrix(ratesPerMs: readonly number[]): Matrix {
  const squarings = Math.max(Math.ceil(Math.log2(Math.max(...ratesPerMs) * STEP_MS)), 0) + 2;
  const shortMs = STEP_MS / 2 ** squarings;
  const generator = ratesPerMs.map((rate, from) =>
    ratesPerMs.map((_, to) => rate * shortMs * (Number(to === from + 1) - Number(to === from))),
  );
  // Taylor's series for the exponential, in Horner's form.
  let step = generator.map((row, from) => row.map((_, to) => Number(to === from)));
  for (let order = 10; order >= 1; order--) {
    step = product(generator, step).map((row, from) =>
      row.map((share, to) => Number(to === from) + share / order),
    );
  }
  for (let count = 0; count < squarings; count++) step = product(step, step);
  return step;
}

/**
 * The sum of exponential delays. The paper's equation 5 divides by the differences between the
 * rates, so a packet is followed through the queues instead, which holds for any rates.
 */
export function hopDelay(ratesPerMs: readonly number[]): Survival {
  if (ratesPerMs.length === 0) return (ms) => Number(ms < 0);
  const step = stepMatrix(ratesPerMs);
  const queued = Float64Array.from(ratesPerMs, (_, hop) => Number(hop === 0));
  const table = [1];
  for (let left = 1; left > NEGLIGIBLE && table.length <= HORIZON_MS / STEP_MS; table.push(left)) {
    left = 0;
    for (let to = queued.length - 1; to >= 0; to--) {
      let share = 0;
      for (let from = 0; from <= to; from++) share += (queued[from] ?? 0) * (step[from]?.[to] ?? 0);
      queued[to] = share;
      left += share;
    }
  }
  return (ms) => {
    const position = Math.min(Math.max(ms / STEP_MS, 0), table.length - 1);
    const at = Math.floor(position);
    const here = table[at] ?? 0;
    return here + ((table[at + 1] ?? here) - here) * (position - at);
  };
}

/** `counts[n]` packets were from n to n + 1 ms above the least delay. */
export function measuredDelay(counts: readonly number[]): Survival {
  const total = counts.reduce((sum, count) => sum + count, 0);
  let left = total;
  const above = counts.map((count) => (left -= count));
  return (ms) => {
    if (ms < 0) return 1;
    const at = Math.floor(ms);
    return ((above[at] ?? 0) + (counts[at] ?? 0) * (at + 1 - ms)) / total;
  };
}
