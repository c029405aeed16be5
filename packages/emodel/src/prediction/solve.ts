// Prediction backwards. More loss or delay never raises a score, so bisection finds the limit.
import { predict, PREDICTION_RANGES, type PredictionInputs } from './predict.ts';

export interface Target {
  mos: number;
  /** The score that must reach it; `mos` by default. */
  score?: 'mos' | 'mosNetwork';
}

const STEPS_PER_PERCENT = 100;

/** The most network loss that meets the target, to 0.01%. Null if even none misses it. */
export function mostLossPercent(
  inputs: Omit<PredictionInputs, 'lossPercent'>,
  target: Target,
): number | null {
  const roomPercent = PREDICTION_RANGES.lossPercent.max - (inputs.discardPercent ?? 0);
  const steps = lastMeeting(Math.floor(roomPercent * STEPS_PER_PERCENT), target, (step) => ({
    ...inputs,
    lossPercent: step / STEPS_PER_PERCENT,
  }));
  return steps === null ? null : steps / STEPS_PER_PERCENT;
}

/**
 * The most mouth-to-ear delay that meets the target, in whole milliseconds up to `MAX_DELAY_MS`.
 * Null if even none misses it.
 */
export function mostDelayMs(
  inputs: Omit<PredictionInputs, 'delayMs'>,
  target: Target,
): number | null {
  return lastMeeting(PREDICTION_RANGES.delayMs.max, target, (delayMs) => ({ ...inputs, delayMs }));
}

function lastMeeting(
  lastStep: number,
  { mos, score = 'mos' }: Target,
  inputsAt: (step: number) => PredictionInputs,
): number | null {
  if (!(mos >= 1 && mos <= 4.5)) {
    throw new RangeError(`the target MOS must be from 1 to 4.5, not ${mos}`);
  }
  const meets = (step: number): boolean => predict(inputsAt(step))[score] >= mos;
  if (!meets(0)) return null;
  let meeting = 0;
  let missing = lastStep + 1;
  while (missing - meeting > 1) {
    const middle = Math.floor((meeting + missing) / 2);
    if (meets(middle)) meeting = middle;
    else missing = middle;
  }
  return meeting;
}
