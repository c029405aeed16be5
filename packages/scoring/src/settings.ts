import { findCodec } from '@cellmos/emodel';
import type { Policy } from '@cellmos/kernel';

export interface ScoringSettings {
  /** Where a codec's planning values come from. */
  findCodec: typeof findCodec;
  /** The emulated jitter buffer, and the depth of a fixed one. */
  bufferPolicy: Policy;
  bufferMs: number;
  /** The round trip between the probe and one end of a call, where RTCP does not give it. */
  assumedLegRttMs: number;
  /** The markings that voice may carry. */
  voiceDscp: number[];
  /** How long a summary waits for signalling about its own time. */
  holdMs: number;
  /** How long media that no call claims waits for one. */
  lateSignallingMs: number;
  /** How long media waits, after a change of base station, for the new cell to be named. */
  cellWaitMs: number;
}

export const DEFAULT_SETTINGS: ScoringSettings = {
  findCodec,
  bufferPolicy: 'fixed',
  bufferMs: 60,
  assumedLegRttMs: 40,
  // EF, VOICE-ADMIT, and the three AF4 classes that priority marking uses.
  voiceDscp: [46, 44, 34, 36, 38],
  holdMs: 2000,
  lateSignallingMs: 10_000,
  cellWaitMs: 600_000,
};
