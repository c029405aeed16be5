import type { ReportBlock } from './packet.ts';

const SENDER_REPORTS_KEPT = 4;
const MAX_RTT_MS = 10_000;
/** On the receiver's own machine the round trip is nil, and rounding can make it negative. */
const ROUNDING_MS = 2;

/**
 * The round trip from the probe to a stream's receiver, by the probe's clock alone: from a sender
 * report's passing to that of the report which answers it, less the time the receiver held it.
 */
export class RoundTrip {
  rttMs: number | undefined;
  private readonly passed: { lsr: number; timeUs: number }[] = [];
  private lastAnswer: ReportBlock | undefined;

  senderReport(lsr: number, timeUs: number): void {
    if (this.passed.some((earlier) => earlier.lsr === lsr)) return;
    if (this.passed.push({ lsr, timeUs }) > SENDER_REPORTS_KEPT) this.passed.shift();
  }

  receiverReport(block: ReportBlock, timeUs: number): void {
    const asked = this.passed.find(({ lsr }) => lsr === block.lsr);
    const isCopy = this.lastAnswer?.lsr === block.lsr && this.lastAnswer.dlsr === block.dlsr;
    if (!asked || block.lsr === 0 || isCopy) return;
    this.lastAnswer = block;
    const rttMs = (timeUs - asked.timeUs) / 1000 - (block.dlsr / 65536) * 1000;
    if (rttMs > -ROUNDING_MS && rttMs <= MAX_RTT_MS) this.rttMs = Math.max(rttMs, 0);
  }
}
