// Scores one summary. The row depends on the summary and on the call's signalling alone.
import { measureWindow, MODE_UNKNOWN, type Measurement } from '@cellmos/kernel';
import { streamIdOf, type MediaSummary } from '@cellmos/messages';
import type { CallView } from '../calls/call.ts';
import type { Fault, Mobility, Score, StreamWindow } from '../rows.ts';
import type { ScoringSettings } from '../settings.ts';
import { nameCodec, rateCodec, USUAL_PACKET_MS } from './codec.ts';
import type { Context } from './context.ts';
import { isDeaf, isMuted, isOneWay, pauseDuring } from './faults.ts';
import { linksOf } from './links.ts';
import { scoreOf } from './score.ts';
import {
  beforeProbe,
  beyondProbe,
  captureLostOf,
  priorityLostOf,
  type Damage,
  type Segment,
} from './segments.ts';

/** A stream is forgotten after a minute, so no silence within one began earlier than this. */
const MAX_SILENCE_US = 60_000_000;

function measure(
  summary: MediaSummary,
  clockHz: number,
  view: CallView | undefined,
  { bufferPolicy, bufferMs }: ScoringSettings,
): Measurement | undefined {
  const { timing, state, startUs, endUs } = summary;
  if (timing.length === 0 || !state || clockHz === 0) return undefined;
  const held =
    pauseDuring(view, startUs, endUs) ?? pauseDuring(view, startUs - MAX_SILENCE_US, startUs);
  const pause = held && {
    fromMs: (held.fromUs - startUs) / 1000,
    toMs: (held.toUs - startUs) / 1000,
  };
  return measureWindow(timing, { clockHz, policy: bufferPolicy, bufferMs, state, pause });
}

function delayOf(
  { senderRttMs, receiverRttMs }: MediaSummary,
  terminalsMs: number,
  assumedLegRttMs: number,
): Pick<StreamWindow, 'rttMs' | 'delayMs' | 'delayBasis'> {
  const rttMs = (senderRttMs ?? assumedLegRttMs) + (receiverRttMs ?? assumedLegRttMs);
  const delayMs = rttMs / 2 + terminalsMs;
  if (senderRttMs !== undefined && receiverRttMs !== undefined)
    return { rttMs, delayMs, delayBasis: 'measured' };
  return {
    rttMs: null,
    delayMs,
    delayBasis: (senderRttMs ?? receiverRttMs) === undefined ? 'assumed' : 'partly-assumed',
  };
}

/** The last report stands until the next, but not a stall over a hold. */
function earlierLossPercent(
  { onwardLoss, startUs, endUs }: MediaSummary,
  view: CallView | undefined,
): number | null {
  if (onwardLoss === undefined) return null;
  return onwardLoss === 1 && pauseDuring(view, startUs - MAX_SILENCE_US, endUs)
    ? null
    : onwardLoss * 100;
}

/** The whole path: what the packets show, and then what the receiver says became of the rest. */
function wholePath(before: Segment, onwardPercent: number, beyond: Segment | undefined): Damage {
  const lossPercent = before.lossPercent + onwardPercent * (1 - before.lossPercent / 100);
  const discardPercent = Math.max(before.discardPercent, beyond?.discardPercent ?? 0);
  const ownPercent = before.lossPercent + before.discardPercent;
  const ownShare = ownPercent > 0 ? ownPercent / (lossPercent + discardPercent) : 0;
  return {
    speechMs: before.speechMs,
    lossPercent,
    discardPercent,
    burstRatio: 1 + (before.burstRatio - 1) * ownShare,
  };
}

export function scoreWindow(
  summary: MediaSummary,
  context: Context,
  settings: ScoringSettings,
): StreamWindow {
  const { flow, call } = context;
  const view = call?.view;
  const named = nameCodec(summary, context.declared);
  const measured = measure(summary, named.clockHz, view, settings);
  const { modeKbps, planning } = rateCodec(
    named.codec,
    measured?.mode ?? MODE_UNKNOWN,
    settings.findCodec,
  );
  const packetTicks = (measured ?? summary).state?.packetTicks ?? 0;
  const packetMs =
    packetTicks > 0 && named.clockHz > 0 ? (packetTicks / named.clockHz) * 1000 : USUAL_PACKET_MS;
  const terminalsMs =
    (planning?.delayMs.value ?? 0) + (measured?.bufferDelayMs ?? settings.bufferMs);
  const delay = delayOf(summary, terminalsMs, settings.assumedLegRttMs);

  const before = measured && beforeProbe(summary, measured, packetMs);
  const deaf = isDeaf(summary, view);
  const beyond = beyondProbe(
    summary,
    before?.expected ? before.speechMs / before.expected : packetMs,
    deaf,
  );
  const onwardLossPercent = beyond?.lossPercent ?? earlierLossPercent(summary, view);
  // A stream that the probe never saw is known by its reports alone.
  const heard = before
    ? wholePath(before, onwardLossPercent ?? 0, beyond)
    : summary.state
      ? undefined
      : beyond;

  const score = (
    { speechMs, lossPercent, discardPercent, burstRatio }: Damage,
    mobility: Mobility,
  ): Score | null =>
    planning && speechMs > 0
      ? scoreOf({
          codec: planning,
          lossPercent,
          discardPercent,
          burstRatio,
          delayMs: delay.delayMs,
          mobility,
        })
      : null;

  const oneWay = isOneWay(summary, view);
  const faults: Fault[] = [];
  if (oneWay || deaf) faults.push('one-way-audio');
  if (measured && isMuted(summary, measured, view)) faults.push('mute-gap');
  if (measured && !settings.voiceDscp.includes(summary.dscp)) faults.push('wrong-dscp');

  return {
    probeId: summary.probeId,
    streamId: streamIdOf(flow, summary.ssrc),
    startUs: summary.startUs,
    endUs: summary.endUs,
    src: flow.src,
    srcPort: flow.srcPort,
    dst: flow.dst,
    dstPort: flow.dstPort,
    ssrc: summary.ssrc,
    callKey: call?.key ?? null,
    callId: view?.callId ?? null,
    talker: context.talker,
    codec: named.codec,
    codecSource: named.codecSource,
    clockHz: named.clockHz,
    modeKbps,
    packetMs,
    dscp: summary.dscp,
    packets: measured?.packets ?? 0,
    lost: before?.lost ?? 0,
    captureLost: measured ? captureLostOf(summary, measured) : 0,
    duplicates: summary.duplicates,
    reordered: measured?.reordered ?? 0,
    discarded: measured?.discarded ?? 0,
    speechMs: heard?.speechMs ?? 0,
    jitterSamples: measured?.jitterSamples ?? 0,
    jitterMeanMs: before?.jitterMs ?? null,
    jitterMaxMs: measured?.jitterSamples ? measured.jitterMaxMs : null,
    burstRatio: before && before.lossPercent + before.discardPercent > 0 ? before.burstRatio : null,
    bursts: measured?.bursts ?? 0,
    burstPackets: measured?.burstPackets ?? 0,
    burstLost: measured?.burstLost ?? 0,
    priorityExpected: measured?.priorityExpected ?? 0,
    priorityLost: measured ? priorityLostOf(summary, measured) : 0,
    priorityBasis: measured?.priorityBasis ?? null,
    longestGapMs: measured?.longestGapMs ?? 0,
    onwardLossPercent,
    rttMs: delay.rttMs,
    delayMs: delay.delayMs,
    delayBasis: delay.delayBasis,
    score: heard ? score(heard, context.mobility) : null,
    faults,
    links: linksOf(summary, context, { before, beyond, isOneWay: oneWay }, score),
    timing: summary.timing,
  };
}
