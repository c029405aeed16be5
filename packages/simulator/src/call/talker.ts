import type { Hop } from '../engine/packet.ts';
import { Task } from '../engine/scheduler.ts';
import { FRAME_US } from './codecs.ts';
import type { CallContext } from './context.ts';

/** Talkspurts of 1 s and pauses of 1.6 s, of which the encoder's hangover takes the start. */
const MEAN_TALK_FRAMES = 50;
const HANGOVER_FRAMES = 7;
const MEAN_SILENCE_FRAMES = 80 - HANGOVER_FRAMES;
const SID_UPDATE_FRAMES = 8;

/** A speaker and an encoder: the source of one RTP stream. */
export class Talker extends Task {
  readonly ssrc: number;
  packets = 0;
  octets = 0;
  private readonly firstSequence: number;
  private readonly firstTimestamp: number;
  private readonly ticksPerFrame: number;
  private startUs = 0;
  private stopped = false;
  private frame = 0;
  private silenceFrame = 0;
  private talkspurtFrame = 0;

  constructor(
    private readonly context: CallContext,
    private readonly send: Hop,
  ) {
    super();
    this.ssrc = context.random.uint32();
    this.firstSequence = context.random.integer(0, 0xffff);
    this.firstTimestamp = context.random.uint32();
    this.ticksPerFrame = (context.codec.clockHz * FRAME_US) / 1e6;
  }

  start(): void {
    const { scheduler, random } = this.context;
    this.startUs = scheduler.nowUs + random.integer(1, FRAME_US);
    scheduler.at(this.startUs, this);
  }

  stop(): void {
    this.stopped = true;
  }

  timestampNow(): number {
    const frames = (this.context.scheduler.nowUs - this.startUs) / FRAME_US;
    return this.firstTimestamp + Math.round(frames * this.ticksPerFrame);
  }

  run(): void {
    if (this.stopped) return;
    const { codec, packets, random, scheduler } = this.context;
    const packet = packets.take();
    packet.marker = this.frame === this.talkspurtFrame;
    if (packet.marker) this.planTalkspurt();
    const speaking = this.frame < this.silenceFrame;
    packet.payload = random.pick(speaking ? codec.speech : codec.sid);
    packet.sequence = this.firstSequence + this.packets++;
    packet.timestamp = this.firstTimestamp + this.frame * this.ticksPerFrame;
    packet.ssrc = this.ssrc;
    this.octets += packet.payload.bytes.length;
    this.send(packet);

    const sidStep =
      this.frame === this.silenceFrame ? codec.firstSidUpdateFrames : SID_UPDATE_FRAMES;
    this.frame = Math.min(this.frame + (speaking ? 1 : sidStep), this.talkspurtFrame);
    scheduler.at(this.startUs + this.frame * FRAME_US, this);
  }

  private planTalkspurt(): void {
    const { codec, random, settings } = this.context;
    const hasDtx = settings.dtx && codec.sid.length > 0;
    const talkFrames = hasDtx ? Math.ceil(random.exponential(MEAN_TALK_FRAMES)) : Infinity;
    this.silenceFrame = this.frame + talkFrames + HANGOVER_FRAMES;
    this.talkspurtFrame =
      this.silenceFrame + 1 + Math.floor(random.exponential(MEAN_SILENCE_FRAMES));
  }
}
