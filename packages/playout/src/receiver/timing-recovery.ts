// Decides whether a frame is played as it is, longer or shorter.
import { compress, expand } from './time-scale.ts';
import { power } from './waveform.ts';

/** A frame this far below the speech level is a pause. */
const PAUSE_POWER_SHARE = 10 ** (-32 / 10);
/** The speech level is the loudest frame's, and falls by 3 dB in this time. */
const LEVEL_HALF_LIFE_MS = 2000;
/** Below -60 dBov, a frame is a pause whatever came before. */
const SILENT_POWER = 1e-6;
const MAX_UNVOICED = 0.4;
/** Compressing unvoiced speech is audible, so it is kept for when this much is to be removed. */
const UNVOICED_FROM_MS = 20;
const MIN_CHANGE_MS = 2.5;
/** Speech is not scaled for less, so that the line does not hunt. */
const MIN_CHANGE_IN_SPEECH_MS = 5;

/** Where a frame may be scaled: only in pauses; also in speech when it presses; or in any frame. */
export type Scaling = 'pauses' | 'sparing' | 'anywhere';

export class TimingRecovery {
  private level = 0;

  constructor(private readonly samplesPerMs: number) {}

  /** To be asked of each frame once. */
  isPause(frame: Float32Array): boolean {
    const framePower = power(frame);
    const frameMs = frame.length / this.samplesPerMs;
    this.level = Math.max(this.level * 0.5 ** (frameMs / LEVEL_HALF_LIFE_MS), framePower);
    return framePower < Math.max(PAUSE_POWER_SHARE * this.level, SILENT_POWER);
  }

  /** `changeMs` is what the policy asks for. A whole frame of it is urgent. */
  scale(
    history: Float32Array,
    frame: Float32Array,
    changeMs: number,
    { scaling, isPause, frameMs }: { scaling: Scaling; isPause: boolean; frameMs: number },
  ): Float32Array {
    const { samplesPerMs } = this;
    const wanted = Math.round(Math.abs(changeMs) * samplesPerMs);
    if (Math.abs(changeMs) < (isPause ? MIN_CHANGE_MS : MIN_CHANGE_IN_SPEECH_MS)) return frame;
    if (!isPause && scaling === 'pauses') return frame;
    const isFree = isPause || scaling === 'anywhere';

    if (changeMs > 0) {
      const scaled =
        isFree || changeMs >= frameMs ? expand(history, frame, samplesPerMs) : undefined;
      // A period that overshoots by more than it gains would only be taken out again.
      return scaled && scaled.samples.length - frame.length < 2 * wanted ? scaled.samples : frame;
    }
    if (!isFree && -changeMs < UNVOICED_FROM_MS) return frame;
    const scaled = compress(frame, isPause ? wanted : Infinity, samplesPerMs);
    if (!scaled || frame.length - scaled.samples.length > wanted) return frame;
    return isFree || scaled.voicing < MAX_UNVOICED ? scaled.samples : frame;
  }
}
