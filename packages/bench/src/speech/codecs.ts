import { cached } from './cache.ts';
import { SAMPLE_RATE_HZ, type Band } from './corpus.ts';
import { fromBase64, PythonWorker, toBase64 } from './python.ts';

export type SpeechCodecName = 'PCMA' | 'PCMU' | 'G729' | 'AMR' | 'AMR-WB';

export interface SpeechCodec {
  name: SpeechCodecName;
  /** The mode of AMR or AMR-WB. */
  kbps?: number;
  /** Silence suppression: annex B for G.729. G.711 has none. */
  dtx?: boolean;
}

export interface Frame {
  /** `none` is a frame that DTX does not send. */
  kind: 'speech' | 'sid' | 'none';
  /** RFC 4867's frame type for AMR and AMR-WB, and 0 for the others. */
  type: number;
  /** The speech bits, from the first octet's top bit, padded with zeros. */
  bits: Uint8Array;
}

/** The bit rates in kbit/s, by frame type. The next frame type is the SID. */
export const AMR_MODES_KBPS = {
  AMR: [4.75, 5.15, 5.9, 6.7, 7.4, 7.95, 10.2, 12.2],
  'AMR-WB': [6.6, 8.85, 12.65, 14.25, 15.85, 18.25, 19.85, 23.05, 23.85],
};

const G729_SID_BYTES = 2;
const AMR_QUALITY_BIT = 4;
const AMR_WB_REPEATS = 2;

const worker = new PythonWorker('speech_codecs.py', () => 'python3');

export function isAmr(name: SpeechCodecName): name is 'AMR' | 'AMR-WB' {
  return name === 'AMR' || name === 'AMR-WB';
}

export function bandOf(codec: SpeechCodec): Band {
  return codec.name === 'AMR-WB' ? 'wide' : 'narrow';
}

export function frameMsOf(codec: SpeechCodec): number {
  return codec.name === 'G729' ? 10 : 20;
}

export function frameSamplesOf(codec: SpeechCodec): number {
  return (SAMPLE_RATE_HZ[bandOf(codec)] * frameMsOf(codec)) / 1000;
}

/** One frame for every `frameMsOf(codec)` of speech, which is at the rate of `bandOf(codec)`. */
export async function encode(codec: SpeechCodec, samples: Int16Array): Promise<Frame[]> {
  const { name, kbps = NaN, dtx = false } = codec;
  const mode = isAmr(name) ? AMR_MODES_KBPS[name].indexOf(kbps) : 0;
  if (mode < 0) throw new RangeError(`${name} has no mode of ${codec.kbps} kbit/s`);
  const settings = { codec: name, frameSamples: frameSamplesOf(codec), mode, dtx };
  const frames = await cached('frames', [JSON.stringify(settings), samples], () =>
    worker.call<string[]>('encode', { ...settings, samples: toBase64(samples) }),
  );
  return frames.map((frame) => parseFrame(name, fromBase64(frame)));
}

function parseFrame(name: SpeechCodecName, bytes: Uint8Array): Frame {
  if (!isAmr(name)) {
    const kind = bytes.length === 0 ? 'none' : bytes.length === G729_SID_BYTES ? 'sid' : 'speech';
    return { kind, type: 0, bits: bytes };
  }
  const type = ((bytes[0] ?? 0) >> 3) & 15;
  const sid = AMR_MODES_KBPS[name].length;
  return {
    kind: type < sid ? 'speech' : type === sid ? 'sid' : 'none',
    type,
    bits: bytes.slice(1),
  };
}

/** The speech that a receiver plays when the frames at the indices `lost` never come. */
export async function decode(
  codec: SpeechCodec,
  frames: readonly Frame[],
  lost: Iterable<number> = [],
): Promise<Int16Array> {
  const samples = await worker.call<string>('decode', {
    codec: codec.name,
    frames: decoderInput(codec, frames, lost),
    frameSamples: frameSamplesOf(codec),
  });
  return new Int16Array(fromBase64(samples).buffer);
}

/**
 * The frames as the decoder gets them, in base64; an empty one is left to its concealment.
 *
 * opencore-amrwb 0.1.6 mutes a lost frame where TS 26.191 extrapolates, because its history of
 * gains never shifts. So for AMR-WB the receiver repeats the last speech frame before it gives up.
 */
export function decoderInput(
  codec: SpeechCodec,
  frames: readonly Frame[],
  lost: Iterable<number>,
): string[] {
  const missing = new Set(lost);
  let last = '';
  let repeatsLeft = 0;
  return frames.map(({ kind, type, bits }, index) => {
    if (kind === 'none' || missing.has(index)) return repeatsLeft-- > 0 ? last : '';
    const header = isAmr(codec.name) ? [(type << 3) | AMR_QUALITY_BIT] : [];
    last = toBase64(Buffer.concat([Buffer.from(header), bits]));
    repeatsLeft = codec.name === 'AMR-WB' && kind === 'speech' ? AMR_WB_REPEATS : 0;
    return last;
  });
}
