// Schedulers that the host drives packet by packet, as a receiver does.
import { PolicyKind } from './layout';
import { Scheduler } from './scheduler';

export function newScheduler(kind: PolicyKind): Scheduler {
  return new Scheduler(kind);
}

export function startScheduler(
  scheduler: Scheduler,
  timeMs: f64,
  transitMs: f64,
  depthMs: f64,
  packetMs: f64,
): void {
  scheduler.policy.packetMs = packetMs;
  scheduler.startCold(timeMs, transitMs, depthMs);
}

export function observePacket(scheduler: Scheduler, timeMs: f64, transitMs: f64): void {
  scheduler.observe(timeMs, transitMs);
}

export function admitPacket(scheduler: Scheduler, timeMs: f64, transitMs: f64, begins: bool): f64 {
  return scheduler.admit(timeMs, transitMs, begins);
}

export function beginTalkspurt(scheduler: Scheduler): void {
  scheduler.policy.beginTalkspurt();
}

export function playoutChange(
  scheduler: Scheduler,
  timeMs: f64,
  playoutMs: f64,
  bufferedMs: f64,
): f64 {
  return scheduler.changeMs(timeMs, playoutMs, bufferedMs);
}

export function scalesTime(scheduler: Scheduler): bool {
  return scheduler.policy.scalesTime;
}
