/**
 * Turns priorities into three classes. Each stream has its own two thresholds, which move until
 * it has the shares that were asked for. So a quiet talker is not the one who always loses.
 */
import { DropClass } from './layout';

/** Thresholds are on the square root of the priority, which spreads the low end. */
const STEP: f32 = 0.02;
const FIRST_LOW: f32 = 1.4;
const FIRST_HIGH: f32 = 2.3;
/** Equal priorities are told apart by this much noise, so that shares hold among them too. */
const DITHER: f32 = 0.05;
const GOLDEN: u32 = 0x9e3779b9;

/** All zeros is a new stream. */
@unmanaged
export class Classifier {
  lowShift: f32;
  highShift: f32;
  phase: u32;
}

let af41Share: f32 = 0;
let af43Share: f32 = 0;

export function setShares(af41: f32, af43: f32): void {
  af41Share = af41;
  af43Share = af43;
}

export function classify(classifier: Classifier, priority: f32): DropClass {
  classifier.phase += GOLDEN;
  const value = sqrt(priority) + (DITHER * <f32>(classifier.phase >> 16)) / 65536;
  const isLow = value < FIRST_LOW + classifier.lowShift;
  const isHigh = value >= FIRST_HIGH + classifier.highShift;
  classifier.lowShift += STEP * (af43Share - <f32>isLow);
  classifier.highShift += STEP * (<f32>isHigh - af41Share);

  if (af43Share > 0 && (isLow || af43Share >= 1)) return DropClass.Af43;
  if (af41Share > 0 && (isHigh || af41Share + af43Share > 0.9999)) return DropClass.Af41;
  return DropClass.Af42;
}
