// Scores stored timing again, as each buffer would have played it.
import { scoreIntegrated, type IntegratedScore } from '@cellmos/emodel';
import { POLICIES, replayStream, type Policy, type ReplayedWindow } from '@cellmos/kernel';
import { rOfMeans, type Mobility, type ScoringSettings } from '@cellmos/scoring';
import { round } from '../round.ts';
import { isReplayable, type ReplayStream, type ReplayWindow } from './window.ts';

/** The settings that the windows were scored with. */
export type ScoredWith = Pick<
  ScoringSettings,
  'findCodec' | 'bufferPolicy' | 'bufferMs' | 'assumedLegRttMs'
>;

export interface BufferSetting {
  policy: Policy;
  /** The depth of a fixed buffer, and the depth at which an adaptive one begins. */
  depthMs: number;
}

/** All are null without speech, and the scores also for a codec with no planning values. */
export interface Outcome {
  policy: Policy;
  /** The mean height of the playout line above the least recent delay. */
  bufferMs: number | null;
  /** Of the speech packets sent. */
  latePercent: number | null;
  /** Null also where the windows differ in their scale. */
  r: number | null;
  mos: number | null;
  mosNetwork: number | null;
}

function scoreAgain(
  window: ReplayWindow,
  played: ReplayedWindow,
  mobility: Mobility,
  scoredWith: ScoredWith,
): IntegratedScore | undefined {
  const codec = window.codec && scoredWith.findCodec(window.codec, window.modeKbps);
  if (!codec) return undefined;
  const { missing, recovered, speechExpected, speechLost, speechDiscarded } = played;
  // Scoring knew which missing packets a hold or the capture accounts for.
  const lostShare = missing > 0 ? Math.min(Math.max((window.lost + recovered) / missing, 0), 1) : 0;
  const ownPercent = (100 * speechLost * lostShare) / speechExpected;
  const lossPercent = ownPercent + (window.onwardLossPercent ?? 0) * (1 - ownPercent / 100);
  const discardPercent = (100 * speechDiscarded) / speechExpected;
  const seenShare = (ownPercent + discardPercent) / (lossPercent + discardPercent) || 0;
  // A row does not say what an adaptive buffer added to its delay.
  const unbufferedMs =
    scoredWith.bufferPolicy === 'fixed' && window.rttMs === null
      ? Math.max(window.delayMs - scoredWith.bufferMs, codec.delayMs.value)
      : (window.rttMs ?? 2 * scoredWith.assumedLegRttMs) / 2 + codec.delayMs.value;
  return scoreIntegrated({
    codec,
    lossPercent,
    discardPercent,
    burstRatio: 1 + (played.burstRatio - 1) * seenShare,
    delayMs: unbufferedMs + played.bufferDelayMs,
    mobility,
  });
}

/** Sums over the streams' windows, each weighted by its speech time. */
export function tryBuffer(
  streams: readonly ReplayStream[],
  { policy, depthMs }: BufferSetting,
  scoredWith: ScoredWith,
): Outcome {
  const sums = { speechMs: 0, buffer: 0, lateMs: 0, scoredMs: 0, r: 0, mos: 0, mosNetwork: 0 };
  const bands = new Set<IntegratedScore['band']>();
  for (const stream of streams) {
    const windows = stream.windows.filter(isReplayable);
    replayStream(windows, { policy, bufferMs: depthMs }).forEach((played, index) => {
      const window = windows[index];
      if (!window || window.counts === false || played.speechExpected === 0) return;
      const speechMs = played.speechExpected * window.packetMs;
      sums.speechMs += speechMs;
      sums.buffer += speechMs * played.bufferDelayMs;
      sums.lateMs += played.speechDiscarded * window.packetMs;
      const score = scoreAgain(window, played, stream.mobility, scoredWith);
      if (!score) return;
      bands.add(score.band);
      sums.scoredMs += speechMs;
      for (const name of ['r', 'mos', 'mosNetwork'] as const) sums[name] += speechMs * score[name];
    });
  }
  const mean = (sum: number, weight: number, digits: number): number | null =>
    weight > 0 ? round(sum / weight, digits) : null;

  const [band] = bands;
  const [r, mos] = [sums.r / sums.scoredMs, sums.mos / sums.scoredMs];
  const agreeingR = band && rOfMeans(r, mos, band);
  return {
    policy,
    bufferMs: mean(sums.buffer, sums.speechMs, 1),
    latePercent: mean(100 * sums.lateMs, sums.speechMs, 3),
    r: agreeingR !== undefined && bands.size === 1 ? round(agreeingR, 2) : null,
    mos: mean(sums.mos, sums.scoredMs, 3),
    mosNetwork: mean(sums.mosNetwork, sums.scoredMs, 3),
  };
}

export function comparePolicies(
  stream: ReplayStream,
  scoredWith: ScoredWith,
  depthMs = scoredWith.bufferMs,
): Outcome[] {
  return POLICIES.map((policy) => tryBuffer([stream], { policy, depthMs }, scoredWith));
}
