export { readStreamTiming, sampleCellTiming } from './timing.ts';
export type { CellSample, StoredTiming } from './timing.ts';
