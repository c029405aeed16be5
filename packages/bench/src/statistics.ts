export interface Estimate {
  mean: number;
  /** Half the width of the mean's 95% confidence interval. NaN for a single value. */
  margin: number;
  count: number;
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Student's t at 97.5%: exact to four degrees of freedom, then a Cornish-Fisher expansion. */
function studentT(degrees: number): number {
  const expansion = 1.96 + 2.3723 / degrees + 2.8225 / degrees ** 2 + 2.5558 / degrees ** 3;
  return [NaN, 12.706, 4.303, 3.182, 2.776][degrees] ?? expansion;
}

/** The mean of independent values. For a paired comparison, pass the differences. */
export function meanWithInterval(values: readonly number[]): Estimate {
  const count = values.length;
  const centre = mean(values);
  const variance = mean(values.map((value) => (value - centre) ** 2)) * (count / (count - 1));
  return { mean: centre, margin: studentT(count - 1) * Math.sqrt(variance / count), count };
}

/** For example `3.42 ± 0.05`. */
export function formatEstimate(estimate: Estimate, digits = 2): string {
  return `${estimate.mean.toFixed(digits)} ± ${estimate.margin.toFixed(digits)}`;
}

/** Pearson's r. */
export function correlation(pairs: readonly (readonly [number, number])[]): number {
  const meanX = mean(pairs.map(([x]) => x));
  const meanY = mean(pairs.map(([, y]) => y));
  const moment = (powerX: number, powerY: number): number =>
    mean(pairs.map(([x, y]) => (x - meanX) ** powerX * (y - meanY) ** powerY));
  return moment(1, 1) / Math.sqrt(moment(2, 0) * moment(0, 2));
}
