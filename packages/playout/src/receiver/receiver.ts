// The receiver of Kim and Seo (2012): each frame is concealed, merged or has its timing recovered.
import { POLICIES, RESYNC_AFTER_MS, Scheduler, type Policy } from '@cellmos/kernel';
import { SAMPLE_RATES_HZ, type SampleRateHz } from '../audio/audio.ts';
import { Gap } from './gap.ts';
import { PacketQueue, type QueuedPacket } from './packet-queue.ts';
import { TimingRecovery } from './timing-recovery.ts';
import { joined } from './waveform.ts';

export const PROCESSINGS = ['full', 'replication', 'plain'] as const;
/**
 * `full` is the paper's. `replication` is its baseline's: pitch waveform replication from one side,
 * and time-scaling in any frame. `plain` plays silence for what is missing.
 */
export type Processing = (typeof PROCESSINGS)[number];

export interface ReceiverSettings {
  sampleRateHz: SampleRateHz;
  /** `receiver` by default. */
  policy?: Policy;
  processing?: Processing;
  /** The depth of a fixed buffer, and the depth at which an adaptive one begins. */
  bufferMs?: number;
}

export interface ReceiverCounts {
  /** Packets that were played whole. */
  played: number;
  /** Packets that came after they were due. The rest of one that is still due may be played. */
  late: number;
  /** Duplicates, and packets for which there was no room. */
  refused: number;
  /** From arrival to playing, summed over `played`. */
  bufferingSumMs: number;
  concealedMs: number;
  expandedMs: number;
  compressedMs: number;
}

const HISTORY_MS = 40;
const MAX_FRAME_MS = 30;
/** A gap is filled in such steps, so that a packet that arrives meanwhile can still be used. */
const CONCEAL_STEP_MS = 2.5;
/** The far side of a gap is used from this far away. */
const MAX_BRIDGE_MS = 40;

function checkChoice<Value>(name: string, value: Value, choices: readonly Value[]): void {
  if (choices.includes(value)) return;
  throw new RangeError(`${name} must be one of ${choices.join(', ')}, not ${String(value)}`);
}

/** Samples run from -1 to 1. Its clock is the audio that has been pulled. */
export class Receiver {
  readonly counts: ReceiverCounts = {
    played: 0,
    late: 0,
    refused: 0,
    bufferingSumMs: 0,
    concealedMs: 0,
    expandedMs: 0,
    compressedMs: 0,
  };
  private readonly samplesPerMs: number;
  private readonly policy: Policy;
  private readonly processing: Processing;
  private readonly bufferMs: number;
  private readonly queue = new PacketQueue();
  private readonly recovery: TimingRecovery;
  private scheduler: Scheduler | undefined;
  private packetMs = 0;
  private history: Float32Array;
  private ready: Float32Array = new Float32Array(0);
  private pulled = 0;
  /** The sender's number of the next sample to be made ready. */
  private cursor = 0;
  private gap: Gap | undefined;
  private lateSinceMs = Infinity;
  private inPause = true;

  constructor(settings: ReceiverSettings) {
    const { sampleRateHz, policy = 'receiver', processing = 'full', bufferMs = 60 } = settings;
    checkChoice('sampleRateHz', sampleRateHz, SAMPLE_RATES_HZ);
    checkChoice('policy', policy, POLICIES);
    checkChoice('processing', processing, PROCESSINGS);
    this.samplesPerMs = sampleRateHz / 1000;
    this.policy = policy;
    this.processing = processing;
    this.bufferMs = bufferMs;
    this.recovery = new TimingRecovery(this.samplesPerMs);
    this.history = new Float32Array(HISTORY_MS * this.samplesPerMs);
  }

  get nowMs(): number {
    return this.pulled / this.samplesPerMs;
  }

  /** The sender's number of the sample that is about to be heard. */
  get position(): number {
    return this.cursor - this.ready.length;
  }

  /** `start` is the sender's number of the first sample. `arrivedMs` is at most `nowMs`. */
  push(start: number, samples: Float32Array, arrivedMs = this.nowMs): void {
    if (samples.length === 0) return;
    const { samplesPerMs, counts, policy, bufferMs } = this;
    const transitMs = arrivedMs - start / samplesPerMs;
    const restartAt = (depthMs: number): number =>
      start - Math.max(Math.round((arrivedMs + depthMs - this.nowMs) * samplesPerMs), 0);
    if (!this.scheduler) {
      this.packetMs = samples.length / samplesPerMs;
      const settings = { policy, bufferMs, packetMs: this.packetMs };
      this.scheduler = new Scheduler(settings, arrivedMs, transitMs);
      this.cursor = restartAt(bufferMs);
    }
    this.scheduler.observe(arrivedMs, transitMs);

    if (start < this.cursor && arrivedMs - this.lateSinceMs >= RESYNC_AFTER_MS) {
      this.cursor = restartAt(policy === 'fixed' ? bufferMs : this.packetMs);
      this.gap = undefined;
    }
    const isLate = start < this.cursor;
    this.lateSinceMs = isLate ? Math.min(this.lateSinceMs, arrivedMs) : Infinity;
    if (isLate) counts.late++;
    if (isLate && this.processing !== 'full') return;
    // A copy, since a decoder writes its next frame into the same array.
    if (!this.queue.add({ start, samples: samples.slice(), arrivedMs })) counts.refused++;
  }

  /** The next samples for the loudspeaker. Pull a few ms at a time: what is pulled is decided. */
  pull(length: number): Float32Array {
    while (this.ready.length < length) {
      const { scheduler } = this;
      const made = scheduler ? this.step(scheduler) : new Float32Array(length - this.ready.length);
      this.ready = joined(this.ready, made);
      this.history = joined(this.history, made).subarray(made.length);
    }
    const samples = this.ready.subarray(0, length);
    this.ready = this.ready.subarray(length);
    this.pulled += length;
    return samples;
  }

  close(): void {
    this.scheduler?.close();
  }

  private step(scheduler: Scheduler): Float32Array {
    const packet = this.queue.firstFrom(this.cursor);
    const hole = packet ? packet.start - this.cursor : Infinity;
    if (!packet || hole > 0) return this.conceal(packet, hole);
    const playsAtMs = this.nowMs + this.ready.length / this.samplesPerMs;
    if (hole === 0) {
      this.counts.played++;
      this.counts.bufferingSumMs += playsAtMs - packet.arrivedMs;
    }
    const frame = packet.samples.subarray(-hole, -hole + MAX_FRAME_MS * this.samplesPerMs);
    const made = this.gap?.leave(frame, hole < 0) ?? this.recover(scheduler, frame, playsAtMs);
    this.gap = undefined;
    this.cursor += frame.length;
    const addedMs = (made.length - frame.length) / this.samplesPerMs;
    this.counts[addedMs > 0 ? 'expandedMs' : 'compressedMs'] += Math.abs(addedMs);
    return made;
  }

  private conceal(next: QueuedPacket | undefined, hole: number): Float32Array {
    const { samplesPerMs, processing } = this;
    const length = Math.min(hole, CONCEAL_STEP_MS * samplesPerMs);
    const hasBegun = this.counts.played > 0;
    this.cursor += length;
    if (hasBegun) this.counts.concealedMs += length / samplesPerMs;
    if (!hasBegun || processing === 'plain') return new Float32Array(length);

    const gap = (this.gap ??= new Gap(this.history, samplesPerMs, processing === 'full'));
    if (next && gap.wantsFarSide && hole <= MAX_BRIDGE_MS * samplesPerMs) {
      gap.reach(this.queue.read(next.start, HISTORY_MS * samplesPerMs), hole);
    }
    return gap.read(length);
  }

  private recover(scheduler: Scheduler, frame: Float32Array, playsAtMs: number): Float32Array {
    const { samplesPerMs, cursor } = this;
    const isPause = this.recovery.isPause(frame);
    if (isPause && !this.inPause) scheduler.beginTalkspurt();
    this.inPause = isPause;
    const bufferedMs = ((this.queue.end ?? cursor) - cursor) / samplesPerMs;
    const changeMs = scheduler.changeMs(this.nowMs, playsAtMs - cursor / samplesPerMs, bufferedMs);
    const inSpeech = this.processing === 'full' ? 'sparing' : 'anywhere';
    return this.recovery.scale(this.history, frame, changeMs, {
      scaling: scheduler.scalesTime && this.processing !== 'plain' ? inSpeech : 'pauses',
      isPause,
      frameMs: this.packetMs,
    });
  }
}
