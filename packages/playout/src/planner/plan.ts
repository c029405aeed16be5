import { round } from '../round.ts';
import { DelayModel } from './model.ts';
import { planSettingsOf, type PlanSettings } from './settings.ts';

/** A buffer of null means that none fits. */
export interface Plan {
  settings: Omit<PlanSettings, 'delayCounts'>;
  delays: 'model' | 'measured';
  /** Mouth to ear, without the variable delay, the sleep and the buffer. */
  fixedDelayMs: number;
  /** The deepest buffer that keeps the delay budget, whatever the phase of the sleep cycle. */
  maxBufferMs: number | null;
  /** The same on average over the phases, and at the best. */
  meanBufferMs: number | null;
  bestBufferMs: number | null;
  worstPhaseMs: number;
  /** The shallowest buffer that keeps late loss within the tolerance, whatever the phase. */
  minBufferMs: number | null;
  /** The buffers that do both. */
  range: { fromMs: number; toMs: number } | null;
}

export interface CurvePoint {
  bufferMs: number;
  /** Each at its worst phase. */
  latePercent: number;
  overBudgetPercent: number;
}

const PHASE_STEP_MS = 0.25;
const MAX_PHASES = 640;
const LATE_PHASE_STEP_MS = 1;
/** Bounds the work: a long talkspurt is tried at fewer phases. */
const MAX_LATE_PHASE_PACKETS = 2100;
const MAX_BUFFER_MS = 1000;
const PRECISION_MS = 0.01;
const CURVE_POINTS = 40;
/** The curve's steps are whole multiples of 5 ms: one for each such part of the budget. */
const BUDGET_PER_STEP_MS = 300;

const SWEEP_SLEEPS_MS = [0, 10, 20, 40, 60, 80, 100, 120, 140, 160];
const SWEEP_HOPS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

const tenths = (ms: number): number => round(ms, 1);

function phasesOf({ cycleMs }: DelayModel, stepMs: number, most: number): number[] {
  const count = Math.min(Math.ceil(cycleMs / stepMs), most);
  return Array.from({ length: count }, (_, index) => ((index + 0.5) * cycleMs) / count);
}

function latePhasesOf(model: DelayModel): number[] {
  return phasesOf(model, LATE_PHASE_STEP_MS, Math.ceil(MAX_LATE_PHASE_PACKETS / model.packets));
}

/** The least value that passes, given that all above it do. Infinity if none up to `most` does. */
function leastPassing(passes: (ms: number) => boolean, least: number, most: number): number {
  if (passes(least)) return least;
  if (!passes(most)) return Infinity;
  let [low, high] = [least, most];
  while (high - low > PRECISION_MS) {
    const middle = (low + high) / 2;
    if (passes(middle)) high = middle;
    else low = middle;
  }
  return high;
}

export function plan(given: Partial<PlanSettings> = {}): Plan {
  const { delayCounts, ...settings } = planSettingsOf(given);
  const model = new DelayModel({ ...settings, delayCounts });
  const tolerance = settings.tolerancePercent / 100;
  const roomMs = settings.budgetMs - model.fixedMs;

  // Below zero at a phase where even no buffer is too much.
  const phases = phasesOf(model, PHASE_STEP_MS, MAX_PHASES);
  const buffersMs = phases.map((phaseMs) => {
    const keeps = (waitMs: number): boolean => model.waitsLonger(waitMs, phaseMs) <= tolerance;
    return roomMs - leastPassing(keeps, 0, MAX_BUFFER_MS + 2 * model.cycleMs);
  });
  const worstMs = Math.min(...buffersMs);
  const meanMs = buffersMs.reduce((sum, ms) => sum + ms, 0) / phases.length;
  const fitting = (ms: number): number | null =>
    tenths(ms) >= 0 && ms <= MAX_BUFFER_MS ? Math.abs(tenths(ms)) : null;

  let leastMs = 0;
  for (const phaseMs of latePhasesOf(model)) {
    const late = model.lateLoss(phaseMs);
    leastMs = leastPassing((bufferMs) => late(bufferMs) <= tolerance, leastMs, MAX_BUFFER_MS);
    if (leastMs === Infinity) break;
  }

  const [fromMs, toMs] = [fitting(leastMs), fitting(worstMs)];
  return {
    settings,
    delays: delayCounts ? 'measured' : 'model',
    fixedDelayMs: model.fixedMs,
    maxBufferMs: toMs,
    meanBufferMs: fitting(meanMs),
    bestBufferMs: fitting(Math.max(...buffersMs)),
    worstPhaseMs: tenths(phases[buffersMs.indexOf(worstMs)] ?? 0),
    minBufferMs: fromMs,
    range: fromMs !== null && toMs !== null && fromMs <= toMs ? { fromMs, toMs } : null,
  };
}

/** What each depth of buffer loses, from none to about two thirds of the budget. */
export function planCurve(given: Partial<PlanSettings> = {}): CurvePoint[] {
  const settings = planSettingsOf(given);
  const model = new DelayModel(settings);
  const phases = phasesOf(model, PHASE_STEP_MS, MAX_PHASES);
  const lates = latePhasesOf(model).map((phaseMs) => model.lateLoss(phaseMs));
  const worstPercent = (shares: number[]): number => round(100 * Math.max(...shares), 3);
  const stepMs = 5 * Math.ceil(settings.budgetMs / BUDGET_PER_STEP_MS);
  return Array.from({ length: CURVE_POINTS + 1 }, (_, index) => {
    const bufferMs = index * stepMs;
    const waitMs = settings.budgetMs - model.fixedMs - bufferMs;
    return {
      bufferMs,
      latePercent: worstPercent(lates.map((late) => late(bufferMs))),
      overBudgetPercent: worstPercent(phases.map((phaseMs) => model.waitsLonger(waitMs, phaseMs))),
    };
  });
}

export function sweepSleep(given: Partial<PlanSettings>, sleepsMs = SWEEP_SLEEPS_MS): Plan[] {
  return sleepsMs.map((sleepMs) => plan({ ...given, sleepMs }));
}

/** Unequal rates are taken in turn, and begin again when they run out. */
export function sweepHops(given: Partial<PlanSettings>, hopCounts = SWEEP_HOPS): Plan[] {
  const { hopRates } = planSettingsOf(given);
  return hopCounts.map((hops) => {
    const inTurn = Array.from({ length: hops }, (_, hop) => hopRates[hop % hopRates.length] ?? 0);
    return plan({
      ...given,
      hops,
      hopRates: hopRates.length > 1 && hops > 0 ? inTurn : hopRates.slice(0, 1),
    });
  });
}
