import { MeasureField } from '../layout';
import { get, measureRecord } from '../records';
import { playAdaptive } from './adaptive';
import { playFixed } from './fixed';
import { PolicyKind } from './layout';
import { traceArrivals } from './trace';

let traced = false;
let resumed = false;

/** From now on `measure` fills the trace table, and with `resumes` keeps the policy's state. */
export function replayNext(resumes: bool): void {
  traced = true;
  resumed = resumes;
}

/** Marks the late packets of the window being measured. */
export function emulateBuffer(packets: i32): void {
  const kind = <PolicyKind>get(measureRecord, MeasureField.Policy);
  if (kind == PolicyKind.Fixed) playFixed(packets, traced);
  else playAdaptive(kind, packets, traced, resumed);
  if (traced) traceArrivals(packets);
}
