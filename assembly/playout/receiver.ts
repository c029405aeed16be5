/**
 * The timing recovery of Kim and Seo (2012), their figure 5. j is the network's jitter, and b the
 * average buffering delay. The paper gives neither the estimator of j nor the thresholds.
 */
import { MomentsPolicy } from './moments';

/** j is this many standard deviations, less a part of the frame that b holds on top of it. */
const JITTER_DEVIATIONS: f64 = 2.85;
const COVERED_FRAMES: f64 = 0.35;
/** Expand when the audio that waits, and the time since an arrival, are below and above these. */
const EXPAND_BUFFERED_JITTERS: f64 = 1;
const EXPAND_IDLE_JITTERS: f64 = 2;
/** Compress only when more audio waits than this. */
const COMPRESS_BUFFERED_JITTERS: f64 = 1;
/** b is kept from this many frames above j to one frame above, and brought back to between them. */
const LEAST_FRAMES: f64 = 0.5;
const REST_FRAMES: f64 = 0.7;

export class Receiver extends MomentsPolicy {
  targetMs(): f64 {
    return this.meanMs + this.jitterMs + REST_FRAMES * this.packetMs;
  }

  changeMs(playoutMs: f64, bufferedMs: f64, idleMs: f64): f64 {
    const j = this.jitterMs;
    const b = playoutMs - this.meanMs;
    const frameMs = this.packetMs;
    const restMs = this.targetMs() - playoutMs;
    // A frame is always being played and a frame's time always passes, so neither counts.
    const starving =
      bufferedMs - frameMs < EXPAND_BUFFERED_JITTERS * j &&
      idleMs - frameMs > EXPAND_IDLE_JITTERS * j;
    if (starving && b - j < frameMs) return max(restMs, frameMs);
    if (bufferedMs > COMPRESS_BUFFERED_JITTERS * j && b - j > frameMs) return restMs;
    return b - j < LEAST_FRAMES * frameMs ? restMs : 0;
  }

  private get jitterMs(): f64 {
    const deviationMs = this.deviationMs;
    return max(JITTER_DEVIATIONS * deviationMs - COVERED_FRAMES * this.packetMs, deviationMs);
  }
}
