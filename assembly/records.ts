import { Counter, MeasureField, SignalField, WindowField } from './layout';

export const counterRecord = memory.data(<i32>Counter.Count * 8, 8);
export const signalRecord = memory.data(<i32>SignalField.Count * 8, 8);
export const windowRecord = memory.data(<i32>WindowField.Count * 8, 8);
export const measureRecord = memory.data(<i32>MeasureField.Count * 8, 8);

export function get(record: usize, field: i32): f64 {
  return load<f64>(record + <usize>field * 8);
}

export function put<T extends number>(record: usize, field: i32, value: T): void {
  store<f64>(record + <usize>field * 8, <f64>value);
}

export function count(counter: Counter): void {
  put(counterRecord, counter, get(counterRecord, counter) + 1);
}
