import { toPcm16, type Audio } from './audio.ts';
import { fromALaw, fromMuLaw } from './g711.ts';
import { resample } from './resample.ts';
import { findChunks, WavError } from './riff.ts';

const MAX_WAV_SECONDS = 600;
const MIN_WAV_MS = 20;
const MIN_RATE_HZ = 4000;
const MAX_RATE_HZ = 384_000;
const EXTENSIBLE = 0xfffe;

type SampleReader = (bytes: Buffer, at: number) => number;

/** By format tag and bytes a sample. */
const READERS: Record<string, SampleReader> = {
  '1/1': (bytes, at) => (bytes.readUInt8(at) - 128) / 128,
  '1/2': (bytes, at) => bytes.readInt16LE(at) / 2 ** 15,
  '1/3': (bytes, at) => bytes.readIntLE(at, 3) / 2 ** 23,
  '1/4': (bytes, at) => bytes.readInt32LE(at) / 2 ** 31,
  '3/4': (bytes, at) => bytes.readFloatLE(at),
  '3/8': (bytes, at) => bytes.readDoubleLE(at),
  '6/1': (bytes, at) => fromALaw(bytes.readUInt8(at)),
  '7/1': (bytes, at) => fromMuLaw(bytes.readUInt8(at)),
};

interface Format {
  rateHz: number;
  channels: number;
  sampleBytes: number;
  read: SampleReader;
}

function parseFormat(chunk: Buffer): Format {
  const isExtensible = chunk.length >= 2 && chunk.readUInt16LE(0) === EXTENSIBLE;
  if (chunk.length < (isExtensible ? 26 : 16)) throw new WavError('ends inside its header');
  const tag = chunk.readUInt16LE(isExtensible ? 24 : 0);
  const channels = chunk.readUInt16LE(2);
  const rateHz = chunk.readUInt32LE(4);
  const bits = chunk.readUInt16LE(14);
  if (channels === 0) throw new WavError('has no channels');
  const blockBytes = chunk.readUInt16LE(12);
  const sampleBytes = Math.ceil(bits / 8);
  const read = READERS[`${tag}/${sampleBytes}`];
  if (!read) {
    throw new WavError(
      `has ${bits}-bit samples in format ${tag}: save it as PCM, floating point, A-law or µ-law`,
    );
  }
  if (blockBytes !== channels * sampleBytes) {
    throw new WavError(
      `has a header that contradicts itself: ${channels} × ${bits} bits in blocks of ${blockBytes} bytes`,
    );
  }
  if (rateHz < MIN_RATE_HZ || rateHz > MAX_RATE_HZ) {
    throw new WavError(`has a rate of ${rateHz} Hz, outside ${MIN_RATE_HZ} to ${MAX_RATE_HZ}`);
  }
  return { rateHz, channels, sampleBytes, read };
}

function mixToMono(data: Buffer, length: number, format: Format): Float32Array {
  const { channels, sampleBytes, read } = format;
  return new Float32Array(length).map((_, index) => {
    let sum = 0;
    for (let channel = 0; channel < channels; channel++) {
      sum += read(data, (index * channels + channel) * sampleBytes);
    }
    if (!Number.isFinite(Math.fround(sum))) throw new WavError(`has no number in sample ${index}`);
    return sum / channels;
  });
}

/** Mixes to mono, at 16 kHz, or at 8 kHz if the file has less than 12. `notes` say what was done. */
export function readWav(
  file: Uint8Array,
  maxSeconds = MAX_WAV_SECONDS,
): { audio: Audio; notes: string[] } {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const { data, isCutOff, strayBytes, ...chunks } = findChunks(bytes);
  const format = parseFormat(chunks.format);
  const { rateHz, channels, sampleBytes } = format;
  const length = Math.floor(data.length / (channels * sampleBytes));
  const seconds = length / rateHz;
  if (seconds < MIN_WAV_MS / 1000) throw new WavError(`holds less than ${MIN_WAV_MS} ms of audio`);
  if (seconds > maxSeconds) {
    throw new WavError(`lasts ${Math.ceil(seconds)} s, and the most is ${maxSeconds} s`);
  }
  const mixed = mixToMono(data, length, format);
  // Floating point can exceed full scale, and clipping it would sound like a fault of the network.
  const peak = mixed.reduce((most, sample) => Math.max(most, Math.abs(sample)), 1);
  const mono = peak > 1 ? mixed.map((sample) => sample / peak) : mixed;
  const sampleRateHz = rateHz < 12_000 ? 8000 : 16_000;
  const notes = [
    isCutOff && `is cut off after ${seconds.toFixed(2)} s`,
    strayBytes > 0 && `has ${strayBytes} bytes after its stated audio, which were left out`,
    peak > 1 &&
      `exceeds full scale, and was turned down by ${(20 * Math.log10(peak)).toFixed(1)} dB`,
    channels > 1 && `had its ${channels} channels mixed into one`,
    rateHz !== sampleRateHz && `was converted from ${rateHz} Hz to ${sampleRateHz} Hz`,
  ].filter((note) => note !== false);
  return { audio: { sampleRateHz, samples: resample(mono, rateHz, sampleRateHz) }, notes };
}

/** 16-bit PCM. */
export function writeWav(audio: Audio): Buffer {
  const pcm = toPcm16(audio);
  const file = Buffer.alloc(44 + pcm.byteLength);
  file.write('RIFF');
  file.writeUInt32LE(file.length - 8, 4);
  file.write('WAVEfmt ', 8);
  file.writeUInt32LE(16, 16);
  file.writeUInt16LE(1, 20); // PCM
  file.writeUInt16LE(1, 22); // channels
  file.writeUInt32LE(audio.sampleRateHz, 24);
  file.writeUInt32LE(2 * audio.sampleRateHz, 28); // bytes a second
  file.writeUInt16LE(2, 32); // bytes a sample
  file.writeUInt16LE(16, 34); // bits a sample
  file.write('data', 36);
  file.writeUInt32LE(pcm.byteLength, 40);
  pcm.forEach((sample, index) => file.writeInt16LE(sample, 44 + 2 * index));
  return file;
}
