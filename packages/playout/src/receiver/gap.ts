// One run of missing audio, from its first sample to the return of real audio.
import { bridge, fadeBack, merge } from './conceal.ts';
import { Extension } from './extension.ts';
import { crossfade, joined } from './waveform.ts';

/** A late packet takes over within this time, since the gap is still nearly in step with it. */
const TAKEOVER_MS = 2.5;

export class Gap {
  private readonly extension: Extension;
  private played = 0;
  /** What is left of a fill that reaches the far side. */
  private bridged: Float32Array | undefined;

  /** Without `isFull`, it is pitch waveform replication and no more. */
  constructor(
    history: Float32Array,
    private readonly samplesPerMs: number,
    private readonly isFull: boolean,
  ) {
    this.extension = new Extension(history, samplesPerMs, isFull);
  }

  get wantsFarSide(): boolean {
    return this.isFull && !this.bridged;
  }

  /** Says what follows the gap, `length` samples from now. */
  reach(far: Float32Array, length: number): void {
    this.bridged = bridge(this.extension, this.played, length, far, this.samplesPerMs);
  }

  read(length: number): Float32Array {
    const samples = this.bridged?.subarray(0, length) ?? this.extension.read(this.played, length);
    this.bridged = this.bridged?.subarray(length);
    this.played += length;
    return samples;
  }

  /** The first real audio, joined on. `isRemainder` if it is what is left of a late packet. */
  leave(frame: Float32Array, isRemainder: boolean): Float32Array {
    const { extension, played, samplesPerMs } = this;
    if (!this.isFull) return fadeBack(extension, played, frame, samplesPerMs);
    if (!this.bridged && !isRemainder) return merge(extension, played, frame, samplesPerMs);
    const fading = this.read(Math.min(TAKEOVER_MS * samplesPerMs, frame.length));
    return joined(crossfade(fading, frame), frame.subarray(fading.length));
  }
}
