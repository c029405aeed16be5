/** The sleep planner. Nothing here may need Node, since the dashboard runs it. */
export { plan, planCurve, sweepHops, sweepSleep } from './plan.ts';
export type { CurvePoint, Plan } from './plan.ts';
export { PLAN_CODECS, PLAN_DEFAULTS, PLAN_LIMITS, PlanError } from './settings.ts';
export { RADIO_DEFAULTS, RADIOS } from './settings.ts';
export type { PlanCodec, PlanSettings, Radio } from './settings.ts';
