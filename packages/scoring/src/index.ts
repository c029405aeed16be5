export { Analysis, CONTINUES_WITHIN_US } from './analysis/analysis.ts';
export { rOfMeans } from './analysis/quality-totals.ts';
export type * from './analysis/result.ts';
export * from './rows.ts';
export { Scorer } from './scorer.ts';
export { DEFAULT_SETTINGS, type ScoringSettings } from './settings.ts';
export { scoreCounters, type Assumption } from './counters.ts';
export { MAX_REVISABLE, RevisingScorer } from './revising-scorer.ts';
