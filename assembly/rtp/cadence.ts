// What a window's packets say of the sender: packet length, codec mode and clock.
import { FrameKind, MeasureField, MODE_UNKNOWN } from '../layout';
import { measureRecord, put } from '../records';
import { arrivalAt } from './arrivals';
import { kindOf, MARKER, modeOf } from './frame';
import { isTimed } from './jitter';

/** A longer step is a pause or a jump, which says nothing about the clock's rate. */
const MAX_STEP_TICKS: f64 = 48_000;
const MAX_STEP_MS: f64 = 1000;

const modeCounts = memory.data((MODE_UNKNOWN + 1) * 2, 2);

function commonestMode(): u32 {
  let mode: u32 = MODE_UNKNOWN;
  let most: u16 = 0;
  for (let candidate: u32 = 0; candidate < <u32>MODE_UNKNOWN; candidate++) {
    const frames = load<u16>(modeCounts + candidate * 2);
    if (frames <= most) continue;
    most = frames;
    mode = candidate;
  }
  return mode;
}

export function measureCadence(packets: i32): void {
  memory.fill(modeCounts, 0, (MODE_UNKNOWN + 1) * 2);
  let spanTicks: f64 = 0;
  let spanMs: f64 = 0;
  // The usual step within a talkspurt, by Boyer and Moore's majority vote.
  let usualTicks: f64 = 0;
  let lead = 0;

  for (let index = 1; index <= packets; index++) {
    const arrival = arrivalAt(index);
    const before = arrivalAt(index - 1);
    const isSpeech = kindOf(arrival.frame) == FrameKind.Speech;
    const counter = modeCounts + modeOf(arrival.frame) * 2;
    if (isSpeech) store<u16>(counter, load<u16>(counter) + 1);

    const ticks = arrival.ticks - before.ticks;
    const elapsedMs = arrival.timeMs - before.timeMs;
    if (arrival.restarts || !isTimed(arrival) || !isTimed(before)) continue;
    if (abs(ticks) > MAX_STEP_TICKS || elapsedMs > MAX_STEP_MS) continue;
    spanTicks += ticks;
    spanMs += elapsedMs;

    const inTalkspurt = isSpeech && kindOf(before.frame) == FrameKind.Speech;
    if (!inTalkspurt || arrival.seq != before.seq + 1 || ticks <= 0) continue;
    if (arrival.frame & MARKER && !(before.frame & MARKER)) continue;
    if (lead == 0) usualTicks = ticks;
    lead += ticks == usualTicks ? 1 : -1;
  }
  if (usualTicks > 0) put(measureRecord, MeasureField.PacketTicks, usualTicks);
  put(measureRecord, MeasureField.Mode, commonestMode());
  put(measureRecord, MeasureField.SpanTicks, spanTicks);
  put(measureRecord, MeasureField.SpanMs, spanMs);
}
