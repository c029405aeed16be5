import { POLICIES } from '@cellmos/kernel';
import { round } from '../round.ts';
import { tryBuffer } from './compare.ts';
import type { BufferSetting, Outcome, ScoredWith } from './compare.ts';
import type { ReplayStream } from './window.ts';

const FIXED_DEPTHS_MS = [20, 40, 60, 80, 100, 120, 160, 200, 280];
/** A smaller gain in `mosNetwork` is not worth changing a setting for. */
const MIN_GAIN = 0.02;

export interface Candidate extends Outcome, BufferSetting {
  /** In `mosNetwork`, over the current setting. */
  gain: number | null;
}

export interface Advice {
  current: Candidate;
  /** Fixed buffers of several depths, then each adaptive policy. */
  candidates: Candidate[];
  /** Null when nothing gains 0.02, or nothing could be scored. */
  recommended: Candidate | null;
  /** The best depth, for equipment that has no other policy. Null likewise. */
  recommendedFixed: Candidate | null;
}

export function recommendBuffer(
  streams: readonly ReplayStream[],
  scoredWith: ScoredWith,
  currentPolicy = scoredWith.bufferPolicy,
): Advice {
  const { bufferMs } = scoredWith;
  const setting = { policy: currentPolicy, depthMs: bufferMs };
  const now = tryBuffer(streams, setting, scoredWith);
  const rated = (tried: BufferSetting, outcome: Outcome): Candidate => ({
    ...tried,
    ...outcome,
    gain:
      outcome.mosNetwork === null || now.mosNetwork === null
        ? null
        : round(outcome.mosNetwork - now.mosNetwork, 3),
  });
  const depthsMs = [...new Set([...FIXED_DEPTHS_MS, bufferMs])].sort((a, b) => a - b);
  const candidates = POLICIES.flatMap((policy) =>
    (policy === 'fixed' ? depthsMs : [bufferMs]).map((depthMs) =>
      rated({ policy, depthMs }, tryBuffer(streams, { policy, depthMs }, scoredWith)),
    ),
  );
  const worthwhile = candidates
    .filter(({ gain }) => gain !== null && gain >= MIN_GAIN)
    .sort((a, b) => (b.gain ?? 0) - (a.gain ?? 0));
  return {
    current: rated(setting, now),
    candidates,
    recommended: worthwhile[0] ?? null,
    recommendedFixed: worthwhile.find(({ policy }) => policy === 'fixed') ?? null,
  };
}
