/**
 * A jitter buffer of fixed depth. A packet is late if its delay exceeds the least recent delay by
 * more than the depth. It decides on each packet from those before it alone.
 */
import { greater, lesser } from '../extremes';
import { FrameKind, MeasureField } from '../layout';
import { get, measureRecord, put } from '../records';
import { arrivalAt } from '../rtp/arrivals';
import { kindOf } from '../rtp/frame';
import { isTimed } from '../rtp/jitter';
import { RESYNC_AFTER_MS } from './layout';
import { Guess, Observed, Policy } from './policy';
import { setPlayout } from './trace';

/** The least delay creeps up by 2 ms a second, far more than two clocks drift apart. */
export const CREEP: f64 = 0.002;

/** The policy as a receiver asks it. Stored timing takes the shorter way of `playFixed`. */
export class Fixed extends Policy {
  private depthMs: f64 = 0;

  start(guess: Guess): void {
    this.scalesTime = false;
    this.depthMs = guess.depthMs;
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  observe(packet: Observed): void {
    return;
  }

  targetMs(): f64 {
    return this.floorMs + this.depthMs;
  }
}

export function playFixed(packets: i32, traced: bool): void {
  const bufferMs = get(measureRecord, MeasureField.BufferMs);
  let anchorMs = -get(measureRecord, MeasureField.QueuedMs);
  let lateSinceMs = Infinity;
  let before = arrivalAt(0);

  for (let index = 1; index <= packets; index++) {
    const arrival = arrivalAt(index);
    if (!isTimed(arrival)) continue;
    anchorMs = lesser(
      anchorMs + CREEP * greater<f64>(arrival.timeMs - before.timeMs, 0),
      arrival.transitMs,
    );
    before = arrival;
    if (arrival.clockBreaks && arrival.transitMs - anchorMs > bufferMs)
      anchorMs = arrival.transitMs;

    if (arrival.transitMs - anchorMs <= bufferMs) {
      lateSinceMs = Infinity;
    } else if (arrival.timeMs - lateSinceMs >= RESYNC_AFTER_MS) {
      anchorMs = arrival.transitMs;
      lateSinceMs = Infinity;
    } else {
      arrival.late = kindOf(arrival.frame) == FrameKind.Speech;
      lateSinceMs = min(lateSinceMs, arrival.timeMs);
    }
    if (traced) setPlayout(index, anchorMs + bufferMs);
  }
  put(measureRecord, MeasureField.BufferDelayMs, bufferMs);
  put(measureRecord, MeasureField.QueuedMs, before.transitMs - anchorMs);
}
