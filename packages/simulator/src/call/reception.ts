import type { Packet } from '../engine/packet.ts';
import type { ReportBlock } from '../packets/rtcp.ts';

/** What is known of a stream at one point of its path (RFC 3550 A.3 and A.8). */
export class Reception {
  ssrc = 0;
  packets = 0;
  jitterSumTicks = 0;
  jitterMaxTicks = 0;
  private jitterTicks = 0;
  private transitTicks = 0;
  private firstSequence = 0;
  private lastSequence = -1;
  private reportedPackets = 0;
  private reportedLost = 0;

  constructor(private readonly clockHz: number) {}

  get lost(): number {
    return this.lastSequence - this.firstSequence + 1 - this.packets;
  }

  /** Links keep order and never duplicate, so each packet is the highest so far. */
  add(packet: Packet): void {
    const transitTicks = (packet.dueUs * this.clockHz) / 1e6 - packet.timestamp;
    if (this.packets++ === 0) {
      this.ssrc = packet.ssrc;
      this.firstSequence = packet.sequence;
    } else {
      this.jitterTicks += (Math.abs(transitTicks - this.transitTicks) - this.jitterTicks) / 16;
      this.jitterSumTicks += this.jitterTicks;
      this.jitterMaxTicks = Math.max(this.jitterMaxTicks, this.jitterTicks);
    }
    this.transitTicks = transitTicks;
    this.lastSequence = packet.sequence;
  }

  /** Reports, and begins the next interval. */
  report(): ReportBlock {
    const lost = this.lost - this.reportedLost;
    const expected = lost + this.packets - this.reportedPackets;
    this.reportedLost = this.lost;
    this.reportedPackets = this.packets;
    return {
      ssrc: this.ssrc,
      fractionLost: expected > 0 ? Math.floor((256 * lost) / expected) : 0,
      cumulativeLost: this.lost,
      // A receiver counts only the wraps that it saw.
      highestSequence: this.lastSequence - (this.firstSequence & ~0xffff),
      jitterTicks: Math.floor(this.jitterTicks),
    };
  }
}
