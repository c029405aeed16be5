import {
  AMR_MODES_KBPS,
  frameMsOf,
  frameSamplesOf,
  isAmr,
  type Frame,
  type SpeechCodec,
} from './codecs.ts';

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

const SID_BITS = { AMR: 39, 'AMR-WB': 40 };
const NO_MODE_REQUEST = 15;

/** The RTP payload of consecutive frames. AMR is bandwidth-efficient unless `octetAligned`. */
export function rtpPayload(
  codec: SpeechCodec,
  frames: readonly Frame[],
  octetAligned = false,
): Uint8Array {
  const { name } = codec;
  if (!isAmr(name)) return new Uint8Array(Buffer.concat(frames.map((frame) => frame.bits)));

  const bytes: number[] = [];
  let bitCount = 0;
  const put = (value: number, width: number): void => {
    for (let bit = width - 1; bit >= 0; bit--, bitCount++) {
      const index = bitCount >> 3;
      bytes[index] = (bytes[index] ?? 0) | (((value >> bit) & 1) << (7 - (bitCount & 7)));
    }
  };
  const endField = (): void => put(0, octetAligned ? -bitCount & 7 : 0);

  // RFC 4867 4.3 and 4.4: the mode request, an entry (F, FT, Q) for each frame, then the frames.
  put(NO_MODE_REQUEST, 4);
  endField();
  frames.forEach(({ type }, index) => {
    put((Number(index < frames.length - 1) << 5) | (type << 1) | 1, 6);
    endField();
  });
  for (const { kind, type, bits } of frames) {
    const speechBits = Math.round((AMR_MODES_KBPS[name][type] ?? 0) * frameMsOf(codec));
    const length = kind === 'sid' ? SID_BITS[name] : speechBits;
    bits.forEach((byte, index) => {
      const width = Math.min(8, length - 8 * index);
      put(byte >> (8 - width), width);
    });
    endField();
  }
  return Uint8Array.from(bytes);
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
