import { describe, expect, it } from 'vitest';
import { fromALaw, fromMuLaw } from './g711.ts';
import { WavError } from './riff.ts';
import { readWav, writeWav } from './wav.ts';

const tone = (seconds: number, hz = 440) => 0.5 * Math.sin(2 * Math.PI * hz * seconds);

function chunk(name: string, body: Buffer, length = body.length) {
  const head = Buffer.alloc(8, name);
  head.writeUInt32LE(length, 4);
  return Buffer.concat([head, body, Buffer.alloc(body.length & 1)]);
}

const TAGS = chunk('LIST', Buffer.alloc(2000, 'title'));

/** A fifth of a second of a tone, after a chunk of odd length. */
function wav({ tag = 1, bytes = 2, channels = 1, rateHz = 16000, extensible = false, hz = 440 }) {
  const format = Buffer.alloc(extensible ? 40 : 16);
  format.writeUInt16LE(extensible ? 0xfffe : tag, 0);
  format.writeUInt16LE(channels, 2);
  format.writeUInt32LE(rateHz, 4);
  format.writeUInt16LE(bytes * channels, 12);
  format.writeUInt16LE(8 * bytes, 14);
  if (extensible) format.writeUInt16LE(tag, 24);
  const data = Buffer.alloc((rateHz / 5) * channels * bytes);
  for (let at = 0; at < data.length; at += bytes) {
    const x = tone(Math.floor(at / bytes / channels) / rateHz, hz);
    if (tag === 3) data[bytes === 4 ? 'writeFloatLE' : 'writeDoubleLE'](x, at);
    else if (bytes === 1) data[at] = Math.round(128 + 128 * x);
    else data.writeIntLE(Math.round(x * 2 ** (8 * bytes - 1)), at, bytes);
  }
  const chunks = [chunk('LIST', Buffer.from('odd')), chunk('fmt ', format), chunk('data', data)];
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));
}

describe('a WAV file', () => {
  it.each([
    [{}, 16000],
    [{ rateHz: 8000, bytes: 1 }, 8000],
    [{ rateHz: 11025 }, 8000],
    [{ rateHz: 12000 }, 16000],
    [{ rateHz: 44100, channels: 2 }, 16000],
    [{ rateHz: 48000, bytes: 3, channels: 6, extensible: true }, 16000],
    [{ bytes: 4 }, 16000],
    [{ tag: 3, bytes: 4, extensible: true }, 16000],
    [{ tag: 3, bytes: 8, rateHz: 96000 }, 16000],
  ])('of %j gives the same tone', (options, rateHz) => {
    const { sampleRateHz, samples } = readWav(wav(options)).audio;
    expect([sampleRateHz, samples.length]).toEqual([rateHz, rateHz / 5]);
    const errors = samples.map((x, n) => Math.abs(x - tone(n / rateHz))).subarray(50, -50);
    expect(Math.max(...errors)).toBeLessThan(0.005);
  });

  it('loses what its new rate cannot hold, and says that it was converted', () => {
    const { audio, notes } = readWav(wav({ rateHz: 48000, hz: 10_000 }));
    expect(Math.max(...audio.samples.subarray(50, -50))).toBeLessThan(0.001);
    expect(notes).toEqual(['was converted from 48000 Hz to 16000 Hz']);
  });

  it('is read as far as it goes, or refused, wherever it is cut', () => {
    const whole = wav({ extensible: true });
    for (let length = 0; length < 200; length++) {
      expect(() => readWav(whole.subarray(0, length))).toThrow(WavError);
    }
    expect(readWav(whole.subarray(0, -3201)).notes).toEqual(['is cut off after 0.10 s']);
  });

  it.each([0, 0x7ffff000, 0xffffffff])('from a pipe may state a length of %i', (length) => {
    const file = wav({});
    file.writeUInt32LE(length, file.indexOf('data') + 4);
    expect(readWav(file)).toEqual(readWav(wav({})));
  });

  it.each(['RF64', 'BW64'])('in %s ends where its ds64 chunk says', (container) => {
    const ds64 = Buffer.alloc(28);
    ds64.writeBigUInt64LE(6400n, 8);
    const head = chunk(container, Buffer.from('WAVE'), 0xffffffff);
    const file = Buffer.concat([head, chunk('ds64', ds64), wav({}).subarray(12), TAGS]);
    file.writeUInt32LE(0xffffffff, file.indexOf('data') + 4);
    expect(readWav(file)).toEqual(readWav(wav({})));
    expect(readWav(file.subarray(0, -TAGS.length - 3200)).notes).toEqual([
      'is cut off after 0.10 s',
    ]);
  });

  it('does not play the tags that follow empty audio', () => {
    const head = wav({}).subarray(0, -6408);
    const file = Buffer.concat([head, chunk('data', Buffer.alloc(0)), TAGS]);
    expect(() => readWav(file)).toThrow('less than 20 ms');
  });

  it('may lack the byte that pads a chunk', () => {
    const whole = wav({});
    const padAt = whole.indexOf('odd') + 3;
    const file = Buffer.concat([whole.subarray(0, padAt), whole.subarray(padAt + 1)]);
    expect(readWav(file)).toEqual(readWav(whole));
  });

  it('has a note when its header counts only part of its audio', () => {
    const file = wav({});
    file.writeUInt32LE(4000, file.indexOf('data') + 4);
    expect(readWav(file).notes).toEqual([expect.stringContaining('2400 bytes after')]);
  });

  it('is turned down, not clipped, where it exceeds full scale', () => {
    const file = wav({ tag: 3, bytes: 4 });
    file.writeFloatLE(2, file.length - 4);
    const { audio, notes } = readWav(file);
    expect(audio.samples[9]).toBeCloseTo(tone(9 / 16000) / 2, 5);
    expect(notes).toEqual([expect.stringContaining('6.0 dB')]);
  });

  it.each([0, 1, 4])('is refused if it has 16-bit samples in blocks of %i bytes', (blockBytes) => {
    const file = wav({});
    file.writeUInt16LE(blockBytes, file.indexOf('fmt ') + 20);
    expect(() => readWav(file)).toThrow('contradicts itself');
  });

  it('is refused with the cause', () => {
    const notANumber = wav({ tag: 3, bytes: 4 });
    notANumber.writeFloatLE(NaN, notANumber.length - 4);
    expect(() => readWav(notANumber)).toThrow('no number in sample 3199');
    expect(() => readWav(wav({ tag: 0x11 }))).toThrow('format 17');
    expect(() => readWav(wav({ rateHz: 1000 }))).toThrow('1000 Hz');
    expect(() => readWav(wav({ channels: 0 }))).toThrow('no channels');
    expect(() => readWav(wav({}), 0.1)).toThrow('the most is 0.1 s');
    expect(() => readWav(Buffer.from('ID3 and so on, and on'))).toThrow('not a WAV');
  });

  it('is written as it was read', () => {
    const { audio } = readWav(wav({}));
    expect(readWav(writeWav(audio)).audio).toEqual(audio);
  });
});

it("decodes the ends of G.711's scales", () => {
  expect([0xff, 0x80, 0x00].map((byte) => 32768 * fromMuLaw(byte))).toEqual([0, 32124, -32124]);
  expect([0xd5, 0xaa, 0x2a].map((byte) => 32768 * fromALaw(byte))).toEqual([8, 32256, -32256]);
});
