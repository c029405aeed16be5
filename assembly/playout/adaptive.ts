// Plays a window's packets through an adaptive policy.
import { FrameKind, MeasureField } from '../layout';
import { get, measureRecord, put } from '../records';
import { arrivalAt, hasLeadIn } from '../rtp/arrivals';
import { kindOf, MARKER } from '../rtp/frame';
import { isTimed } from '../rtp/jitter';
import { PolicyKind } from './layout';
import { Scheduler } from './scheduler';
import { setPlayout } from './trace';

const USUAL_PACKET_MS: f64 = 20;
const MIN_PACKET_MS: f64 = 2.5;
const MAX_PACKET_MS: f64 = 240;

const schedulers = new StaticArray<Scheduler | null>(PolicyKind.Count);
/** Where the window's lead-in lies on the scheduler's scales. */
let originMs: f64 = 0;
let originTransitMs: f64 = 0;

function schedulerOf(kind: PolicyKind): Scheduler {
  if (!schedulers[kind]) schedulers[kind] = new Scheduler(kind);
  return changetype<Scheduler>(schedulers[kind]);
}

/**
 * The record holds J as the window ends, which no policy may know. Summing RFC 3550's steps,
 * 16 (J - J') = |D| - J', over the window gives J as it began.
 */
function jitterBeforeMs(packets: i32): f64 {
  let stepsMs: f64 = 0;
  for (let index = 1; index <= packets; index++) {
    stepsMs += abs(arrivalAt(index).transitMs - arrivalAt(index - 1).transitMs);
  }
  const sumMs = get(measureRecord, MeasureField.JitterSumMs);
  return max(get(measureRecord, MeasureField.JitterMs) - (stepsMs - sumMs) / 15, 0);
}

function packetMs(): f64 {
  const ticks = get(measureRecord, MeasureField.PacketTicks);
  if (ticks <= 0) return USUAL_PACKET_MS;
  const lengthMs = (1000 * ticks) / get(measureRecord, MeasureField.ClockHz);
  return min(max(lengthMs, MIN_PACKET_MS), MAX_PACKET_MS);
}

function start(scheduler: Scheduler, packets: i32): void {
  originMs = originTransitMs = 0;
  if (hasLeadIn() || packets == 0) {
    scheduler.startWarm(0, jitterBeforeMs(packets), get(measureRecord, MeasureField.QueuedMs));
  } else {
    const first = arrivalAt(1);
    scheduler.startCold(first.timeMs, first.transitMs, get(measureRecord, MeasureField.BufferMs));
  }
}

/** With `resumes`, the policy goes on from the window that it played last. */
export function playAdaptive(kind: PolicyKind, packets: i32, traced: bool, resumes: bool): void {
  const scheduler = schedulerOf(kind);
  const policy = scheduler.policy;
  policy.packetMs = packetMs();
  if (!resumes || !hasLeadIn()) start(scheduler, packets);

  let before = arrivalAt(0);
  let depthSumMs: f64 = 0;
  let speechPackets = 0;
  for (let index = 1; index <= packets; index++) {
    const arrival = arrivalAt(index);
    if (!isTimed(arrival)) continue;
    const isSpeech = kindOf(arrival.frame) == FrameKind.Speech;
    // Some senders set the marker on every packet.
    const isMarked = (arrival.frame & ~before.frame & MARKER) != 0;
    const followsPause = isMarked || kindOf(before.frame) != FrameKind.Speech;
    const transitMs = originTransitMs + arrival.transitMs;
    const playoutMs = scheduler.admit(
      originMs + arrival.timeMs,
      transitMs,
      isSpeech && followsPause,
    );
    before = arrival;
    if (traced) setPlayout(index, playoutMs - originTransitMs);
    if (!isSpeech) continue;
    arrival.late = transitMs > playoutMs;
    depthSumMs += max(playoutMs - policy.floorMs, 0);
    speechPackets++;
  }
  originMs += before.timeMs;
  originTransitMs += before.transitMs;

  const lastDepthMs = max(scheduler.playoutMs - policy.floorMs, 0);
  const depthMs = speechPackets ? depthSumMs / speechPackets : lastDepthMs;
  put(measureRecord, MeasureField.BufferDelayMs, depthMs);
  put(measureRecord, MeasureField.QueuedMs, originTransitMs - policy.floorMs);
}
