export type { CellDiagnosis, Finding } from '@cellmos/diagnosis';
export { diagnoseRange } from './diagnose.ts';
export { readSamples } from './samples.ts';
