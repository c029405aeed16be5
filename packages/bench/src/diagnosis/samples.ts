// The store's sampling query, for rows in memory. A test holds the two to the same answer.
import { addSample, type CallSample, ORDINARY_LEG_RTT_MS } from '@cellmos/diagnosis';
import type { LinkWindow, StreamWindow } from '@cellmos/scoring';

function sampleOf(window: StreamWindow, link: LinkWindow, cell: string): CallSample {
  const { score, legRttMs, jitterMs } = link;
  const scoredMs = score ? link.speechMs : 0;
  const legMs = legRttMs ?? 0;
  const delayShare = legMs > ORDINARY_LEG_RTT_MS ? legMs / Math.max(window.rttMs ?? 0, legMs) : 0;
  const upstreamJitterMs = link.source === 'rtp' ? 0 : (window.jitterMeanMs ?? 0);
  return {
    cell,
    direction: link.direction,
    call: window.callKey ?? window.streamId,
    claimed: window.callKey !== null,
    from: link.handover?.from ?? '',
    to: link.handover?.to ?? '',
    baseStation: link.baseStation ?? '',
    firstUs: window.startUs,
    expected: link.expected,
    lost: link.lost,
    discarded: link.discarded ?? 0,
    silentMs: link.silent ? (window.endUs - window.startUs) / 1000 : 0,
    scoredMs,
    lossCostSum: scoredMs * (score?.lossCost ?? 0),
    discardCostSum: scoredMs * (score?.discardCost ?? 0),
    delayCostSum: scoredMs * (score?.delayCost ?? 0) * delayShare,
    jitterSumMs: Math.sqrt(Math.max((jitterMs ?? 0) ** 2 - upstreamJitterMs ** 2, 0)),
    jitterWindows: jitterMs === null ? 0 : 1,
    rttSumMs: legMs,
    rttWindows: legRttMs === null ? 0 : 1,
    worstUs: window.startUs,
    worstExpected: link.expected,
    worstLost: link.lost,
    worstDiscarded: link.discarded ?? 0,
    packetMs: window.packetMs,
    longestGapMs: link.source === 'rtp' && !link.silent ? window.longestGapMs : 0,
  };
}

export class SampleTable {
  private readonly samples = new Map<string, CallSample>();

  add(window: StreamWindow): void {
    for (const link of window.links) {
      if (link.cell === null || link.access === 'fixed' || link.access === 'wifi') continue;
      const sample = sampleOf(window, link, link.cell);
      const key = [sample.cell, sample.direction, sample.call, sample.from, sample.to].join(' ');
      const sum = this.samples.get(key);
      if (sum) addSample(sum, sample);
      else this.samples.set(key, sample);
    }
  }

  list(): CallSample[] {
    return [...this.samples.values()];
  }
}
