import { Guess, Observed, Policy } from './policy';

/** Five seconds of 20 ms packets. */
const MEMORY_PACKETS: f64 = 250;

/** A policy that goes by the transit's moving mean and variance, which learn faster at first. */
export abstract class MomentsPolicy extends Policy {
  protected meanMs: f64 = 0;
  private variance: f64 = 0;
  private packets: f64 = 0;

  start(guess: Guess): void {
    this.meanMs = guess.meanMs;
    this.variance = guess.deviationMs * guess.deviationMs;
    this.packets = guess.packets;
  }

  observe(packet: Observed): void {
    this.packets = min(this.packets + 1, MEMORY_PACKETS);
    const weight = 1 / this.packets;
    const errorMs = packet.transitMs - this.meanMs;
    this.meanMs += weight * errorMs;
    this.variance = (1 - weight) * (this.variance + weight * errorMs * errorMs);
  }

  protected get deviationMs(): f64 {
    return sqrt(this.variance);
  }
}
