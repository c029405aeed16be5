// Scores a summary that has counters only. What timing would have shown is assumed, and listed.
import { createHash } from 'node:crypto';
import { MAX_SPAN_MS } from '@cellmos/messages';
import type { CounterSummary } from '@cellmos/messages/counters';
import type { StreamWindow } from './rows.ts';
import type { ScoringSettings } from './settings.ts';
import { USUAL_PACKET_MS } from './windows/codec.ts';
import { scoreOf } from './windows/score.ts';

/** Every such stream's id begins so, which marks it wherever it is shown. */
const STREAM_PREFIX = 'counters:';

export type Assumption =
  | 'random-loss'
  | 'continuous-speech'
  | 'stationary'
  | 'buffer-delay'
  | 'discards-from-jitter'
  | 'no-discards'
  | 'round-trip'
  | 'packet-time';

/** When it arrived, and a name for the delivery. They identify a summary that has no start. */
export interface Delivery {
  timeMs: number;
  id: string;
}

function assumptionsOf(summary: CounterSummary): Assumption[] {
  const lacks = (name: keyof CounterSummary): boolean => typeof summary[name] !== 'number';
  const assumed: Assumption[] = ['random-loss', 'continuous-speech', 'stationary', 'buffer-delay'];
  if (lacks('discarded')) assumed.push(lacks('jitterMs') ? 'no-discards' : 'discards-from-jitter');
  if (lacks('rttMs')) assumed.push('round-trip');
  if (lacks('packetMs')) assumed.push('packet-time');
  return assumed;
}

function streamIdOf(summary: CounterSummary, delivery: Delivery): string {
  if (summary.streamId && summary.start) return STREAM_PREFIX + summary.streamId;
  const identity = summary.start ? JSON.stringify(summary) : delivery.id;
  const digest = createHash('sha256').update(identity).digest('hex').slice(0, 16);
  return `${STREAM_PREFIX}${summary.streamId ?? summary.cell}:${digest}`;
}

export function scoreCounters(
  summary: CounterSummary,
  delivery: Delivery,
  { findCodec, bufferMs, assumedLegRttMs }: ScoringSettings,
): { window: StreamWindow; assumptions: Assumption[] } {
  const { packets, lost, cell, direction } = summary;
  const { jitterMs = null, rttMs = null, modeKbps = null } = summary;
  const codec = summary.codec.toUpperCase();
  const planning = findCodec(codec, modeKbps);
  const expected = packets + lost;
  const packetMs = summary.packetMs ?? USUAL_PACKET_MS;
  const durationMs = summary.durationMs ?? Math.min(expected * packetMs, MAX_SPAN_MS);
  const speechMs = Math.min(expected * packetMs, durationMs);
  const startMs = summary.start ? Date.parse(summary.start) : delivery.timeMs - durationMs;

  // Where queueing delay is exponential, RFC 3550's J is its mean.
  const late = jitterMs ? packets * Math.exp(-bufferMs / jitterMs) : null;
  const discarded = Math.min(summary.discarded ?? late ?? 0, packets);
  const delayMs = (rttMs ?? 2 * assumedLegRttMs) / 2 + (planning?.delayMs.value ?? 0) + bufferMs;
  const score =
    planning && expected > 0
      ? scoreOf({
          codec: planning,
          lossPercent: (100 * lost) / expected,
          discardPercent: (100 * discarded) / expected,
          burstRatio: 1,
          delayMs,
          mobility: 'stationary',
        })
      : null;

  const window: StreamWindow = {
    probeId: summary.probeId,
    streamId: streamIdOf(summary, delivery),
    startUs: startMs * 1000,
    endUs: (startMs + durationMs) * 1000,
    src: '',
    srcPort: 0,
    dst: '',
    dstPort: 0,
    ssrc: 0,
    dscp: -1,
    callKey: null,
    callId: null,
    talker: null,
    codec,
    codecSource: 'inferred',
    modeKbps,
    clockHz: 0,
    packetMs,
    packets,
    lost,
    captureLost: 0,
    duplicates: 0,
    reordered: 0,
    speechMs,
    discarded: Math.round(discarded),
    jitterSamples: jitterMs === null ? 0 : packets,
    jitterMeanMs: jitterMs,
    jitterMaxMs: null,
    burstRatio: null,
    bursts: 0,
    burstPackets: 0,
    burstLost: 0,
    priorityExpected: 0,
    priorityLost: 0,
    priorityBasis: null,
    longestGapMs: 0,
    onwardLossPercent: null,
    rttMs,
    delayMs,
    delayBasis: rttMs === null ? 'assumed' : 'partly-assumed',
    score,
    faults: [],
    links: [
      {
        direction,
        side: null,
        cell,
        baseStation: null,
        access: 'radio',
        mobility: 'stationary',
        handover: null,
        source: 'rtcp',
        silent: false,
        expected,
        lost,
        discarded: summary.discarded ?? null,
        speechMs,
        jitterMs,
        legRttMs: null,
        score,
      },
    ],
    timing: new Uint8Array(),
  };
  return { window, assumptions: assumptionsOf(summary) };
}
