import type { Probe } from '../probe.ts';

/** A capture tool may hold packets for a second before it hands them on. */
const HANDOVER_LAG_US = 1_500_000;

/** On a live link, packet time must go on while no packet comes, or the last windows never close. */
export class IdleClock {
  private packetUs = 0;
  private heardAtMs = 0;

  constructor(private readonly probe: Probe) {}

  heard(packetUs: number): void {
    if (packetUs === this.packetUs) return;
    this.packetUs = packetUs;
    this.heardAtMs = performance.now();
  }

  /** While the probe was held back, packets were waiting, so that time was not quiet. */
  heldBack(durationMs: number): void {
    this.heardAtMs += durationMs;
  }

  tick(): void {
    if (this.packetUs === 0) return;
    const quietUs = (performance.now() - this.heardAtMs) * 1000;
    this.probe.idleUntil(this.packetUs + Math.round(Math.max(quietUs - HANDOVER_LAG_US, 0)));
  }
}
