export { diagnose } from './diagnose.ts';
export { addSample, type CallSample, ORDINARY_LEG_RTT_MS } from './sample.ts';
export * from './types.ts';
export { type Alert, type AlertState, NO_ALERTS } from './alerts/alert.ts';
export { ALERT_LOOKBACK_US, ALERT_STEP_US, judge, type Judgement } from './alerts/judge.ts';
