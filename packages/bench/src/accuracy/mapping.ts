import { mean } from '../statistics.ts';

export type Mapping = (x: number) => number;
export type Point = readonly [x: number, y: number];

const SWEEPS = 20_000;

/** The least-squares line. */
export function fitLine(points: readonly Point[]): { slope: number; intercept: number } {
  const meanX = mean(points.map(([x]) => x));
  const meanY = mean(points.map(([, y]) => y));
  const slope =
    mean(points.map(([x, y]) => (x - meanX) * (y - meanY))) /
    mean(points.map(([x]) => (x - meanX) ** 2));
  return { slope, intercept: meanY - slope * meanX };
}

/**
 * A least-squares cubic that never falls, and is flat outside the range of the points. It is a
 * constant plus three rising Bernstein sums, whose weights are kept from going negative.
 */
export function fitRisingCubic(points: readonly Point[]): Mapping {
  const xs = points.map(([x]) => x);
  const [low, high] = [Math.min(...xs), Math.max(...xs)];
  const shapesAt = (x: number): number[] => {
    const t = Math.min(1, Math.max(0, (x - low) / (high - low)));
    return [1, 1 - (1 - t) ** 3, t * t * (3 - 2 * t), t ** 3];
  };
  const weights = [0, 0, 0, 0];
  const ys = points.map(([, y]) => y);
  const rows = xs.map(shapesAt);
  const columns = weights.map((_, term) => rows.map((row) => row[term] ?? 0));
  const equations = columns.map((column) => ({
    left: columns.map((other) => dot(column, other)),
    right: dot(column, ys),
  }));

  // Gauss-Seidel on the normal equations, with the bounds applied at each step.
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    equations.forEach(({ left, right }, term) => {
      const weight = (weights[term] ?? 0) + (right - dot(left, weights)) / (left[term] ?? 1);
      weights[term] = term === 0 ? weight : Math.max(0, weight);
    });
  }
  return (x) => dot(shapesAt(x), weights);
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, index) => sum + value * (b[index] ?? 0), 0);
}
