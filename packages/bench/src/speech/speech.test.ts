import { describeWithShared, describeWithTools } from '@cellmos/testing';
import { expect, it } from 'vitest';
import {
  AMR_MODES_KBPS,
  bandOf,
  CODEC_TOOLS,
  decode,
  encode,
  frameMsOf,
  frameSamplesOf,
  loadUtterances,
  packetise,
  rtpPayload,
  SAMPLE_RATE_HZ,
  type SpeechCodec,
} from './index.ts';

/** A steady 200 Hz buzz, and then silence. */
function buzz(codec: SpeechCodec, buzzMs: number, silenceMs = 0) {
  const rateHz = SAMPLE_RATE_HZ[bandOf(codec)];
  return new Int16Array(((buzzMs + silenceMs) * rateHz) / 1000).map((_, at) => {
    let sum = 0;
    for (let k = 1; k < 16; k++)
      sum += (3000 / k) * Math.sin((2 * Math.PI * k * 200 * at) / rateHz);
    return at < (buzzMs * rateHz) / 1000 ? sum : 0;
  });
}

const CODECS: SpeechCodec[] = [
  { name: 'PCMA' },
  { name: 'G729' },
  { name: 'AMR', kbps: 12.2 },
  { name: 'AMR-WB', kbps: 12.65 },
];

describeWithTools('the real codecs', CODEC_TOOLS, () => {
  it.each(CODECS)('$name conceals a lost frame, and fades out in a long gap', async (codec) => {
    const frames = await encode(codec, buzz(codec, 1000));
    const first = 400 / frameMsOf(codec);
    const gap = Array.from({ length: first }, (_, n) => first + n);
    const [whole, holed] = [await decode(codec, frames), await decode(codec, frames, gap)];
    const size = frameSamplesOf(codec);
    const level = (samples: Int16Array, frame: number) =>
      Math.hypot(...samples.subarray(frame * size, (frame + 1) * size));
    expect(level(holed, first) / level(whole, first)).toBeGreaterThan(0.5);
    expect(level(holed, gap.at(-1)!) / level(whole, gap.at(-1)!)).toBeLessThan(0.2);
  });

  it.each(CODECS.slice(1))('$name sends only a few SIDs in silence with DTX', async (plain) => {
    const codec = { ...plain, dtx: true };
    const packets = packetise(codec, await encode(codec, buzz(codec, 400, 2000)));
    const late = packets.filter((packet) => packet.mediaMs > 1000);
    expect(packets[0]).toMatchObject({ marker: true, speech: true });
    expect(packets.some((packet) => !packet.speech)).toBe(true);
    expect(late.length).toBeLessThan(15);
  });

  it.each(['AMR', 'AMR-WB'] as const)('packs all the bits of every mode of %s', async (name) => {
    for (const kbps of AMR_MODES_KBPS[name]) {
      const [first, second] = await encode({ name, kbps }, buzz({ name }, 40));
      const payload = rtpPayload({ name }, [first!, second!], true);
      expect([...payload.slice(3)]).toEqual([...first!.bits, ...second!.bits]);
    }
  });
});

describeWithShared('the speech', () => {
  it('splits into halves with both sexes and no common speaker', () => {
    const [tuning, heldBack] = [loadUtterances('tuning'), loadUtterances('heldBack')];
    for (const half of [tuning, heldBack]) {
      expect(half.map((utterance) => utterance.sex).join('')).toBe('FMFMFMFM');
    }
    expect(new Set([...tuning, ...heldBack].map((utterance) => utterance.speaker)).size).toBe(16);
  });
});
