import { MeasureField } from '../layout';
import { emulateBuffer } from '../playout/emulate';
import { measureRecord, put } from '../records';
import { decodeTiming } from './arrivals';
import { measureCadence } from './cadence';
import { measureJitter } from './jitter';
import { measureLoss } from './loss';

/** Measures the window in `timingInput` into the measure record. False if it does not decode. */
export function measure(timingBytes: u32): bool {
  const packets = decodeTiming(timingBytes);
  if (packets < 0) return false;
  put(measureRecord, MeasureField.Packets, packets);
  measureCadence(packets);
  measureJitter(packets);
  emulateBuffer(packets);
  measureLoss(packets);
  return true;
}
