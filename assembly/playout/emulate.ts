import { MeasureField } from '../layout';
import { get, measureRecord, put } from '../records';
import { playFixed } from './fixed';

/** Marks the late packets of the window being measured. */
export function emulateBuffer(packets: i32): void {
  playFixed(packets);
  put(measureRecord, MeasureField.BufferDelayMs, get(measureRecord, MeasureField.BufferMs));
}
