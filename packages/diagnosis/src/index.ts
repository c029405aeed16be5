export { diagnose } from './diagnose.ts';
export { addSample, type CallSample, ORDINARY_LEG_RTT_MS } from './sample.ts';
export * from './types.ts';
