import { amrPayload } from '@cellmos/simulator';
import { frameMsOf, frameSamplesOf, isAmr, type Frame, type SpeechCodec } from './codecs.ts';

export interface SpeechPacket {
  /** The indices of the frames that it carries: what `decode` loses if the packet is lost. */
  frames: number[];
  /** When its first frame starts, from the start of the speech. */
  mediaMs: number;
  /** The same in RTP clock ticks. */
  timestamp: number;
  /** Set on the first packet of a talkspurt. */
  marker: boolean;
  /** False when it holds only comfort noise. */
  speech: boolean;
  payload: Uint8Array;
}

/** The RTP payload of consecutive frames. AMR is bandwidth-efficient unless `octetAligned`. */
export function rtpPayload(
  codec: SpeechCodec,
  frames: readonly Frame[],
  octetAligned = false,
): Uint8Array {
  const { name } = codec;
  const bits = frames.map((frame) => frame.bits);
  if (!isAmr(name)) return new Uint8Array(Buffer.concat(bits));
  const types = frames.map(({ kind, type }) => (kind === 'sid' ? 'SID' : type));
  return amrPayload({ codec: name, frames: types, bits, octetAligned });
}

/** The packets that a sender makes. A SID or an unsent frame ends a packet (RFC 3551 4.5.6). */
export function packetise(
  codec: SpeechCodec,
  frames: readonly Frame[],
  options: { ptimeMs?: number; octetAligned?: boolean } = {},
): SpeechPacket[] {
  const { ptimeMs = 20, octetAligned = false } = options;
  const framesPerPacket = ptimeMs / frameMsOf(codec);
  const packets: SpeechPacket[] = [];
  for (let first = 0; first < frames.length;) {
    const group: Frame[] = [];
    for (const frame of frames.slice(first, first + framesPerPacket)) {
      if (frame.kind !== 'none') group.push(frame);
      if (frame.kind !== 'speech') break;
    }
    const speech = group[0]?.kind === 'speech';
    if (group.length > 0) {
      packets.push({
        frames: group.map((_, index) => first + index),
        mediaMs: first * frameMsOf(codec),
        timestamp: first * frameSamplesOf(codec),
        marker: speech && frames[first - 1]?.kind !== 'speech',
        speech,
        payload: rtpPayload(codec, group, octetAligned),
      });
    }
    first += Math.max(1, group.length);
  }
  return packets;
}
