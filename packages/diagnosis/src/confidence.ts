import type { ConfidenceLevel } from './types.ts';

/** The odds that a cell has a given fault, before any of its calls is seen. */
const PRIOR_LOG_ODDS = Math.log(0.02);
const MIN_FAULTY_SHARE = 0.1;
const GRID_POINTS = 24;

/**
 * The log of the odds that `affected` of `judged` calls is a fault and not chance. In a sound cell
 * each call is affected with the probability `chance`. A fault affects a share of calls that is
 * uniform between three times that, or a tenth if more, and all of them.
 */
export function faultLogOdds(affected: number, judged: number, chance: number): number {
  const logLikelihood = (share: number): number =>
    affected * Math.log(share) + (judged - affected) * Math.log1p(-share);
  const least = Math.max(MIN_FAULTY_SHARE, 3 * chance);
  const step = (1 - least) / GRID_POINTS;
  const terms = Array.from({ length: GRID_POINTS }, (_, at) =>
    logLikelihood(least + (at + 0.5) * step),
  );
  const peak = Math.max(...terms);
  const mean = terms.reduce((sum, term) => sum + Math.exp(term - peak), 0) / GRID_POINTS;
  return PRIOR_LOG_ODDS + peak + Math.log(mean) - logLikelihood(chance);
}

export const probabilityOf = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

/** Never 1: the model is not that good. */
export function confidenceOf(probability: number): {
  confidence: number;
  confidenceLevel: ConfidenceLevel;
} {
  const confidence = Math.min(0.99, Math.round(probability * 100) / 100);
  if (confidence >= 0.98) return { confidence, confidenceLevel: 'high' };
  return { confidence, confidenceLevel: confidence >= 0.75 ? 'medium' : 'low' };
}
