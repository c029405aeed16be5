// Priority-weighted loss, summed while a window is walked in the order sent.
import { FrameKind, MAX_WINDOW_PACKETS, MeasureField } from '../layout';
import { measureRecord, put } from '../records';
import { Arrival, arrivalAt, isRatedByBitstream } from '../rtp/arrivals';
import { kindOf, MARKER } from '../rtp/frame';
import { Basis, ONSET_PRIORITY, SPEECH_PRIORITY, TraceField } from './layout';

const ROW_BYTES = <i32>TraceField.Count * 8;

let received = 0;
let discarded = 0;
let lost: f64 = 0;
// The gap before the next arrival.
let gapSpeech = 0;
let gapPriority: f64 = 0;

/** A row for each packet of the last window, once `startPriorityTrace` has been called. */
export const priorityTrace = heap.alloc(MAX_WINDOW_PACKETS * ROW_BYTES);
let rows = 0;
let tracing = false;

export function startPriorityTrace(): void {
  tracing = true;
}

export function tracedPackets(): i32 {
  return rows;
}

export function beginWeights(): void {
  received = discarded = gapSpeech = rows = 0;
  lost = 0;
}

function isRatedSpeech(arrival: Arrival): bool {
  return kindOf(arrival.frame) == FrameKind.Speech && arrival != arrivalAt(0);
}

/** Nobody saw the lost packets, so they take the mean of the speech on either side. */
export function weighLost(speech: i32, before: Arrival, after: Arrival): void {
  const sides = <i32>isRatedSpeech(before) + <i32>isRatedSpeech(after);
  const sum =
    (isRatedSpeech(before) ? <i32>before.priority : 0) +
    (isRatedSpeech(after) ? <i32>after.priority : 0);
  let total = <f64>speech * (sides ? <f64>sum / <f64>sides : <f64>SPEECH_PRIORITY);
  // By frame kind, it is known what was lost: plain speech, and an onset if none came.
  if (!isRatedByBitstream()) {
    const lostOnset = kindOf(before.frame) == FrameKind.Sid && !(after.frame & MARKER);
    total = speech * SPEECH_PRIORITY + (lostOnset ? ONSET_PRIORITY - SPEECH_PRIORITY : 0);
  }
  lost += total;
  gapSpeech = speech;
  gapPriority = total / <f64>speech;
}

function trace(arrival: Arrival): void {
  const row = priorityTrace + <usize>(rows++ * ROW_BYTES);
  // Less its queueing, an arrival time is the time of sending, and runs on over a break in the clock.
  const first = arrivalAt(1);
  put(row, TraceField.SentMs, arrival.timeMs - arrival.transitMs - first.timeMs + first.transitMs);
  put(row, TraceField.Priority, arrival.priority);
  put(row, TraceField.Kind, kindOf(arrival.frame));
  put(row, TraceField.Discarded, <i32>arrival.late);
  put(row, TraceField.LostBefore, gapSpeech);
  put(row, TraceField.LostPriority, gapSpeech ? gapPriority : 0);
}

export function weighArrival(arrival: Arrival): void {
  if (kindOf(arrival.frame) == FrameKind.Speech) {
    received += arrival.priority;
    if (arrival.late) discarded += arrival.priority;
  }
  if (tracing) trace(arrival);
  gapSpeech = 0;
}

export function endWeights(): void {
  put(measureRecord, MeasureField.PriorityExpected, <f64>received + lost);
  put(measureRecord, MeasureField.PriorityLost, lost);
  put(measureRecord, MeasureField.PriorityDiscarded, discarded);
  put(
    measureRecord,
    MeasureField.PriorityBasis,
    isRatedByBitstream() ? Basis.Bitstream : Basis.FrameKind,
  );
}
