import { Format, PayloadRater, type PriorityMethod } from '@cellmos/kernel';
import type { LinkPacket } from '@cellmos/priority';
import {
  bandOf,
  encode,
  packetise,
  type Frame,
  type SpeechCodec,
  type SpeechCodecName,
  type SpeechPacket,
  type Utterance,
} from '../speech/index.ts';

const SLOT_MS = 20;

export const FORMATS: Record<SpeechCodecName, Format> = {
  G729: Format.G729,
  AMR: Format.AmrEfficient,
  'AMR-WB': Format.AmrWbEfficient,
  PCMA: Format.Pcma,
  PCMU: Format.Pcmu,
};

/** One speaker through one codec, in packets of 20 ms. */
export interface Voice {
  codec: SpeechCodec;
  samples: Int16Array;
  frames: Frame[];
  packets: SpeechPacket[];
}

export async function voiceOf(codec: SpeechCodec, utterance: Utterance): Promise<Voice> {
  const samples = utterance.samples[bandOf(codec)];
  const frames = await encode(codec, samples);
  return { codec, samples, frames, packets: packetise(codec, frames) };
}

export function slotOf(packet: SpeechPacket): number {
  return Math.floor(packet.mediaMs / SLOT_MS);
}

/** The voice as the kernel rates it. */
export function trafficOf({ codec, packets }: Voice, method: PriorityMethod): LinkPacket[] {
  const rater = new PayloadRater(FORMATS[codec.name], { method });
  return packets.map((packet) => ({ slot: slotOf(packet), ...rater.rate(packet.payload, packet) }));
}
