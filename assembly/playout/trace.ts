// Each packet of a replayed window, for the host to read.
import { MAX_WINDOW_PACKETS } from '../layout';
import { put } from '../records';
import { arrivalAt } from '../rtp/arrivals';
import { kindOf, MARKER } from '../rtp/frame';
import { TraceField } from './layout';

const ROW_BYTES = <usize>TraceField.Count * 8;

export const traceTable = heap.alloc(<usize>MAX_WINDOW_PACKETS * ROW_BYTES);

function rowOf(index: i32): usize {
  return traceTable + <usize>(index - 1) * ROW_BYTES;
}

export function setPlayout(index: i32, playoutMs: f64): void {
  put(rowOf(index), TraceField.PlayoutMs, playoutMs);
}

export function traceArrivals(packets: i32): void {
  for (let index = 1; index <= packets; index++) {
    const arrival = arrivalAt(index);
    const row = rowOf(index);
    put(row, TraceField.TimeMs, arrival.timeMs);
    put(row, TraceField.Seq, arrival.seq);
    put(row, TraceField.Kind, kindOf(arrival.frame));
    put(row, TraceField.Marker, arrival.frame & MARKER);
    put(row, TraceField.TransitMs, arrival.transitMs);
    put(row, TraceField.Late, arrival.late ? 1 : 0);
  }
}
