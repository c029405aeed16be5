// Interarrival jitter (RFC 3550, A.8), and each packet's transit time.
import { greater, lesser } from '../extremes';
import { FrameKind, MeasureField } from '../layout';
import { get, measureRecord, put } from '../records';
import { Arrival, arrivalAt } from './arrivals';
import { kindOf, MARKER } from './frame';

/** A timestamp that leaps, on a packet that then beats the least recent delay by this much. */
const EARLY_BREAK_MS: f64 = 100;
/** A lasting step in delay of this much is a sender that paused its clock; less at a marker. */
const LATE_BREAK_MS: f64 = 1000;
const LATE_BREAK_AT_MARKER_MS: f64 = 150;
const LOOK_AHEAD_PACKETS = 8;

export function isTimed(arrival: Arrival): bool {
  return kindOf(arrival.frame) != FrameKind.Event;
}

/** After a stall in the network the backlog comes at once. After a sender's pause there is none. */
function backlogFollows(index: i32, packets: i32, msPerTick: f64): bool {
  const first = arrivalAt(index);
  const last = arrivalAt(min(index + LOOK_AHEAD_PACKETS, packets));
  return last.timeMs - first.timeMs < 0.5 * (last.ticks - first.ticks) * msPerTick;
}

export function measureJitter(packets: i32): void {
  const msPerTick = 1000 / get(measureRecord, MeasureField.ClockHz);
  const packetTicks = get(measureRecord, MeasureField.PacketTicks);
  let J = get(measureRecord, MeasureField.JitterMs);
  let leastTransitMs = -get(measureRecord, MeasureField.QueuedMs);
  let samples = 0;
  let sumMs: f64 = 0;
  let maxMs: f64 = 0;
  let before = arrivalAt(0);

  for (let index = 1; index <= packets; index++) {
    const arrival = arrivalAt(index);
    arrival.transitMs = before.transitMs;
    if (!isTimed(arrival) && !arrival.restarts) continue;

    const ticks = arrival.ticks - before.ticks;
    const D = arrival.timeMs - before.timeMs - ticks * msPerTick;
    let breaks = arrival.restarts;
    if (arrival.seq > before.seq && !breaks) {
      const jumpMs = (ticks - <f64>(arrival.seq - before.seq) * packetTicks) * msPerTick;
      const lateBreakMs = arrival.frame & MARKER ? LATE_BREAK_AT_MARKER_MS : LATE_BREAK_MS;
      breaks =
        (ticks < 0 && D > EARLY_BREAK_MS) ||
        (jumpMs > EARLY_BREAK_MS && before.transitMs + D < leastTransitMs - EARLY_BREAK_MS) ||
        (D > lateBreakMs && !backlogFollows(index, packets, msPerTick));
    }
    before = arrival;
    if (breaks) {
      arrival.clockBreaks = true;
      continue;
    }
    arrival.transitMs += D;
    leastTransitMs = lesser(leastTransitMs, arrival.transitMs);
    J += (abs(D) - J) / 16;
    samples++;
    sumMs += J;
    maxMs = greater(maxMs, J);
  }
  put(measureRecord, MeasureField.JitterMs, J);
  put(measureRecord, MeasureField.JitterSamples, samples);
  put(measureRecord, MeasureField.JitterSumMs, sumMs);
  put(measureRecord, MeasureField.JitterMaxMs, maxMs);
}
