// Signals whose pitch, level and resonance are known, for the real encoders.
import { Format, PayloadRater, type PrioritySettings } from '@cellmos/kernel';
import { Random } from '@cellmos/simulator';
import { FORMATS } from '../../packages/bench/src/priority/voices.ts';
import {
  bandOf,
  encode,
  packetise,
  SAMPLE_RATE_HZ,
  type SpeechCodec,
} from '../../packages/bench/src/speech/index.ts';

export interface Sound {
  ms: number;
  /** Without it, the source is noise. */
  pitchHz?: number;
  formantHz?: number;
  rms: number;
}

export const VOWEL = { ms: 400, pitchHz: 125, formantHz: 700, rms: 2000 };
export const PAUSE = { ms: 400, rms: 2 };

export function synthesise(codec: SpeechCodec, sounds: Sound[]) {
  const rateHz = SAMPLE_RATE_HZ[bandOf(codec)];
  const random = new Random(1);
  const parts = sounds.flatMap(({ ms, pitchHz, formantHz, rms }) => {
    const radius = formantHz ? Math.exp((-Math.PI * 80) / rateHz) : 0;
    const feedback = 2 * radius * Math.cos((2 * Math.PI * (formantHz ?? 0)) / rateHz);
    let [last, earlier] = [0, 0];
    const samples = Array.from({ length: (ms * rateHz) / 1000 }, (_, at) => {
      let source = pitchHz ? 0 : random.between(-1, 1);
      for (let hz = pitchHz ?? Infinity; hz < 0.45 * rateHz; hz += pitchHz!) {
        source += Math.cos((2 * Math.PI * hz * at) / rateHz);
      }
      [last, earlier] = [source + feedback * last - radius ** 2 * earlier, last];
      return last;
    });
    const gain = rms / Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
    return samples.map((sample) => Math.round(sample * gain));
  });
  return Int16Array.from(parts);
}

export async function packetsOf(
  codec: SpeechCodec,
  sounds: Sound[],
  options: Parameters<typeof packetise>[2] = {},
) {
  return packetise(codec, await encode(codec, synthesise(codec, sounds)), options);
}

export function raterFor(codec: SpeechCodec, settings?: PrioritySettings, octetAligned = false) {
  const octetFormat = codec.name === 'AMR' ? Format.AmrOctet : Format.AmrWbOctet;
  return new PayloadRater(octetAligned ? octetFormat : FORMATS[codec.name], settings);
}

/** Each packet's rating, and the parameters of its last frame. */
export async function rateSounds(codec: SpeechCodec, sounds: Sound[], settings?: PrioritySettings) {
  const packets = await packetsOf(codec, sounds);
  const rater = raterFor(codec, settings);
  return packets.map((packet) => ({
    ...packet,
    ...rater.rate(packet.payload),
    ...rater.lastFrame(),
  }));
}

export function median(values: number[]) {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}
