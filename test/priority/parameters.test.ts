import { describeWithTools } from '@cellmos/testing';
import { describe, expect, it } from 'vitest';
import {
  AMR_MODES_KBPS,
  CODEC_TOOLS,
  decode,
  encode,
  frameSamplesOf,
  type SpeechCodec,
} from '../../packages/bench/src/speech/index.ts';
import { mean } from '../../packages/bench/src/statistics.ts';
import {
  median,
  packetsOf,
  raterFor,
  rateSounds,
  synthesise,
  VOWEL,
  type Sound,
} from './signals.ts';

const G729: SpeechCodec = { name: 'G729' };
const CODECS: SpeechCodec[] = [
  G729,
  ...AMR_MODES_KBPS.AMR.map((kbps) => ({ name: 'AMR', kbps }) as const),
  ...AMR_MODES_KBPS['AMR-WB'].map((kbps) => ({ name: 'AMR-WB', kbps }) as const),
];

const settled = async (codec: SpeechCodec, sound: Sound) =>
  (await rateSounds(codec, [sound])).slice(6);

describeWithTools('parameters decoded from real encoders', CODEC_TOOLS, () => {
  describe.each(
    CODECS.map((codec) => [`${codec.name} ${codec.kbps ?? ''}`.trim(), codec] as const),
  )('%s', (_, codec) => {
    const coreHz = codec.name === 'AMR-WB' ? 12_800 : 8000;

    it.each([71, 90, 110])('finds a pitch of %d Hz in every subframe', async (pitchHz) => {
      const frames = await settled(codec, { ...VOWEL, pitchHz });
      frames[0]!.lags.forEach((_, subframe) => {
        const lag = median(frames.map(({ lags }) => lags[subframe]!));
        expect(Math.abs(lag - coreHz / pitchHz)).toBeLessThan(0.01 * lag);
        expect(median(frames.map(({ pitchGains }) => pitchGains[subframe]!))).toBeGreaterThan(0.6);
      });
    });

    it('follows the level of noise', async () => {
      const levelDb = async (rms: number) =>
        mean((await settled(codec, { ms: 600, rms })).flatMap(({ codeGainsDb }) => codeGainsDb));
      const [quiet, loud] = [await levelDb(200), await levelDb(2000)];
      expect(Math.abs(loud - quiet - 20)).toBeLessThan(1.5);

      // White noise is its own excitation, and the narrowband decoders play it twice as large.
      const frames = await encode(codec, synthesise(codec, [{ ms: 600, rms: 2000 }]));
      const played = [...(await decode(codec, frames))].slice(frameSamplesOf(codec) * 12);
      const gain = codec.name === 'AMR-WB' ? 1 : 2;
      const playedDb = 10 * Math.log10(mean(played.map((sample) => (sample / gain) ** 2)));
      expect(Math.abs(playedDb - loud)).toBeLessThan(3);
    });

    it.each([600, 1500, 2600])('brackets a formant at %d Hz most closely', async (formantHz) => {
      const frames = await settled(codec, { ms: 400, formantHz, rms: 2000 });
      const closest = frames.map(({ frequenciesRadians: f }) => {
        const gaps = f.slice(1).map((radians, at) => radians - f[at]!);
        const at = gaps.indexOf(Math.min(...gaps));
        return (((f[at]! + f[at + 1]!) / 2) * coreHz) / (2 * Math.PI);
      });
      expect(Math.abs(median(closest) - formantHz)).toBeLessThan(140);
    });

    it('agrees on every frequency with a quantiser that has other tables', async () => {
      const other: SpeechCodec =
        codec.name === 'AMR-WB'
          ? { name: 'AMR-WB', kbps: codec.kbps === 6.6 ? 12.65 : 6.6 }
          : { name: 'AMR', kbps: codec.kbps === 12.2 ? 7.95 : 12.2 };
      const sound = { ms: 400, formantHz: 1500, rms: 2000 };
      const [ours, theirs] = [await settled(codec, sound), await settled(other, sound)];
      ours[0]!.frequenciesRadians.forEach((_, index) => {
        const errors = ours.map(({ frequenciesRadians }, at) =>
          Math.abs(frequenciesRadians[index]! - theirs[at]!.frequenciesRadians[index]!),
        );
        expect((mean(errors) * coreHz) / (2 * Math.PI)).toBeLessThan(80);
      });
    });

    it('reads three frames a packet, in either framing, as it reads one', async () => {
      const sounds = [
        { ms: 120, rms: 500 },
        { ...VOWEL, ms: 240 },
      ];
      const single = await rateSounds(codec, sounds);
      for (const octetAligned of codec === G729 ? [false] : [false, true]) {
        const packets = await packetsOf(codec, sounds, { ptimeMs: 60, octetAligned });
        const rater = raterFor(codec, {}, octetAligned);
        packets.forEach(({ payload }, at) => {
          expect(rater.rate(payload).basis).toBe('bitstream');
          expect(single[3 * at + 2]).toMatchObject(rater.lastFrame());
        });
      }
    });

    it('conceals a gap, and is back in step a few frames later', async () => {
      const whole = await rateSounds(codec, [{ ms: 500, formantHz: 900, rms: 3000 }]);
      const resumed = (missing: number) => {
        const rater = raterFor(codec);
        whole.slice(0, 10).forEach(({ payload }) => rater.rate(payload));
        return whole.slice(13).map(({ payload }, at) => {
          rater.rate(payload, { missing: at === 0 ? missing : 0 });
          return rater.lastFrame();
        });
      };
      const told = resumed(3);
      expect(told[0]!.codeGainsDb).not.toEqual(resumed(0)[0]!.codeGainsDb);
      expect(told[3]!.codeGainsDb).toEqual(whole[16]!.codeGainsDb);
      expect(told[3]!.frequenciesRadians).toEqual(whole[16]!.frequenciesRadians);
    });
  });

  it("computes the paper's terms for G.729 as they are printed", async () => {
    const packets = await packetsOf(G729, [VOWEL, { ms: 200, rms: 900 }], { ptimeMs: 10 });
    const rater = raterFor(G729, { method: 'paper' });
    const frames = packets.map(({ payload }) => ({ ...rater.rate(payload), ...rater.lastFrame() }));
    const weights = (lsf: number[]) => {
      const f = [0.04 * Math.PI, ...lsf, 0.92 * Math.PI];
      return lsf.map((_, i) => f[i + 2]! - f[i]! - 1).map((d) => (d > 0 ? 1 : 10 * d * d + 1));
    };
    const argmax = (w: number[]) => w.indexOf(Math.max(...w));
    frames.slice(1).forEach((now, at) => {
      const before = frames[at]!;
      const [w, wLost] = [weights(now.frequenciesRadians), weights(before.frequenciesRadians)];
      const envelope = 10 * mean(w.map((weight, i) => Math.abs(weight - wLost[i]!)));
      expect(now.deltaLpc).toBeCloseTo(5 * Math.abs(argmax(w) - argmax(wLost)) + envelope, 3);

      const lastLag = Math.round(before.lags[1]!);
      expect(now.deltaPitch).toBeCloseTo(
        mean(now.lags.map((T, k) => Math.abs(T - lastLag - k - 1))),
        3,
      );
      const change = (gains: number[], last: number, kept: number) =>
        mean(gains.map((gain, k) => Math.abs(gain - last * kept ** (k + 1))));
      expect(now.deltaPitchGain).toBeCloseTo(change(now.pitchGains, before.pitchGains[1]!, 0.9), 4);
      const linear = (frame: typeof now) => frame.codeGainsDb.map((dB) => 10 ** (dB / 20));
      expect(now.deltaCodeGain).toBeCloseTo(change(linear(now), linear(before)[1]!, 0.98), 1);
    });
  });
});
