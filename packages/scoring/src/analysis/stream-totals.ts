import type { DelayBasis, Fault, StreamWindow } from '../rows.ts';
import { isoTime, ratio, round } from './figures.ts';
import { QualityTotals } from './quality-totals.ts';
import type { StreamResult } from './result.ts';
import { Stays } from './stays.ts';

const BASES: DelayBasis[] = ['assumed', 'partly-assumed', 'measured'];

/** A weighted mean of values that may be missing. */
class Mean {
  private sum = 0;
  private weight = 0;

  add(value: number | null, weight: number): void {
    if (value === null) return;
    this.sum += value * weight;
    this.weight += weight;
  }

  result(digits: number): number | null {
    return ratio(this.sum, this.weight, digits);
  }
}

/** One stream's windows, summed. */
export class StreamTotals {
  readonly quality = new QualityTotals();
  readonly stays = new Stays();
  readonly faults = new Set<Fault>();
  callKey: string | null = null;
  callId: string | null = null;
  startUs = Infinity;
  endUs = 0;
  /** The window with the most speech names the codec. */
  private typical: StreamWindow;
  private basis = 0;
  private jitterMaxMs = 0;
  private longestGapMs = 0;
  private readonly sums = {
    packets: 0,
    lost: 0,
    captureLost: 0,
    duplicates: 0,
    reordered: 0,
    discarded: 0,
    bursts: 0,
    burstPackets: 0,
    burstLost: 0,
    priorityExpected: 0,
    priorityLost: 0,
  };
  private readonly jitter = new Mean();
  private readonly burstRatio = new Mean();
  private readonly onwardLoss = new Mean();
  private readonly rtt = new Mean();
  private readonly delay = new Mean();

  constructor(first: StreamWindow) {
    this.typical = first;
  }

  add(window: StreamWindow): void {
    const { sums } = this;
    if (window.speechMs > this.typical.speechMs) this.typical = window;
    this.callKey ??= window.callKey;
    this.callId ??= window.callId;
    this.startUs = Math.min(this.startUs, window.startUs);
    if (window.packets > 0 || sums.packets === 0) this.endUs = Math.max(this.endUs, window.endUs);
    sums.packets += window.packets;
    sums.lost += window.lost;
    sums.captureLost += window.captureLost;
    sums.duplicates += window.duplicates;
    sums.reordered += window.reordered;
    sums.discarded += window.discarded;
    sums.bursts += window.bursts;
    sums.burstPackets += window.burstPackets;
    sums.burstLost += window.burstLost;
    sums.priorityExpected += window.priorityExpected;
    sums.priorityLost += window.priorityLost;
    this.basis = Math.max(this.basis, BASES.indexOf(window.delayBasis));
    this.jitterMaxMs = Math.max(this.jitterMaxMs, window.jitterMaxMs ?? 0);
    this.longestGapMs = Math.max(this.longestGapMs, window.longestGapMs);
    this.jitter.add(window.jitterMeanMs, window.jitterSamples);
    this.burstRatio.add(window.burstRatio, Math.max(window.lost, 0) + window.discarded);
    this.onwardLoss.add(window.onwardLossPercent, window.speechMs || 1);
    this.rtt.add(window.rttMs, 1);
    this.delay.add(window.delayMs, window.speechMs);
    this.quality.add(window.score, window.speechMs);
    for (const fault of window.faults) this.faults.add(fault);
    for (const link of window.links) this.stays.add(link, window.callKey);
  }

  result(moving: boolean): StreamResult {
    const {
      src,
      srcPort,
      dst,
      dstPort,
      ssrc,
      talker,
      codec,
      codecSource,
      modeKbps,
      clockHz,
      packetMs,
      dscp,
    } = this.typical;
    const {
      packets,
      captureLost,
      duplicates,
      reordered,
      discarded,
      bursts,
      burstPackets,
      burstLost,
    } = this.sums;
    const lost = Math.max(this.sums.lost, 0);
    const expected = packets + lost + captureLost;
    const jitterMeanMs = this.jitter.result(3);
    const { band } = this.quality;
    return {
      src,
      srcPort,
      dst,
      dstPort,
      ssrc,
      callId: this.callId,
      callKey: this.callKey,
      talker,
      start: isoTime(this.startUs),
      durationMs: Math.round((this.endUs - this.startUs) / 1000),
      codec,
      codecSource,
      modeKbps,
      clockHz,
      packetMs,
      dscp,
      packets,
      lost: packets > 0 ? lost : null,
      lossPercent: ratio(100 * lost, expected),
      weightedLossPercent: ratio(100 * this.sums.priorityLost, this.sums.priorityExpected),
      priorityBasis: this.typical.priorityBasis,
      captureLost,
      duplicates,
      reordered,
      discarded: packets > 0 ? discarded : null,
      jitterMeanMs,
      jitterMaxMs: jitterMeanMs === null ? null : round(this.jitterMaxMs, 3),
      burstRatio: this.burstRatio.result(2),
      bursts,
      burstDensityPercent: ratio(100 * burstLost, burstPackets, 1),
      burstMeanMs: ratio(burstPackets * packetMs, bursts, 0),
      gapDensityPercent: ratio(
        100 * Math.max(lost + discarded - burstLost, 0),
        expected - burstPackets,
        2,
      ),
      longestGapMs: Math.round(this.longestGapMs),
      onwardLossPercent: this.onwardLoss.result(3),
      rttMs: this.rtt.result(1),
      delayMs: this.delay.result(1),
      delayBasis: BASES[this.basis] ?? 'assumed',
      band: band === 'mixed' ? null : band,
      ...this.quality.result(moving),
      unscored: band ? null : this.whyUnscored(),
      faults: [...this.faults],
    };
  }

  private whyUnscored(): string {
    const { codec, speechMs } = this.typical;
    if (codec === null) return 'the codec is unknown';
    return speechMs > 0 ? `the E-model has no values for ${codec}` : 'it holds no speech';
  }
}
