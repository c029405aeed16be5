import { Format, MAX_PRIORITY, PayloadRater, PRIORITY_METHODS } from '@cellmos/kernel';
import { amrPayload, Random } from '@cellmos/simulator';
import { describeWithShared, describeWithTools } from '@cellmos/testing';
import { describe, expect, it } from 'vitest';
import { measureDamage } from '../../packages/bench/src/priority/damage.ts';
import { trafficOf, voiceOf } from '../../packages/bench/src/priority/voices.ts';
import {
  CODEC_TOOLS,
  loadUtterances,
  type SpeechCodec,
} from '../../packages/bench/src/speech/index.ts';
import { correlation, mean } from '../../packages/bench/src/statistics.ts';
import { median, PAUSE, rateSounds, VOWEL } from './signals.ts';

const CODECS: SpeechCodec[] = [
  { name: 'G729' },
  { name: 'AMR', kbps: 7.4 },
  { name: 'AMR-WB', kbps: 8.85 },
  { name: 'PCMU' },
];
const priorities = (rated: { priority: number }[]) => rated.map(({ priority }) => priority);

describeWithTools('priority from real bitstreams', CODEC_TOOLS, () => {
  describe.each(PRIORITY_METHODS)('%s', (method) => {
    it.each(CODECS)('puts an onset above a vowel, and that above a pause: $name', async (codec) => {
      const rated = priorities(await rateSounds(codec, [PAUSE, VOWEL, PAUSE], { method }));
      const [pause, vowel] = [median(rated.slice(5, 19)), median(rated.slice(26, 38))];
      expect(pause).toBeLessThan(0.5);
      expect(vowel).toBeGreaterThan(pause);
      expect(Math.max(...rated.slice(20, 23))).toBeGreaterThan(1.5 * vowel);
    });
  });

  it.each(CODECS.slice(0, 3))(
    'rates SIDs low, and the speech after them high: $name',
    async (codec) => {
      const long = { ...PAUSE, ms: 1000 };
      const rated = await rateSounds({ ...codec, dtx: true }, [long, VOWEL, long, VOWEL]);
      const sids = rated.filter(({ speech }) => !speech);
      expect(sids.length).toBeGreaterThan(1);
      expect(sids.every(({ priority, silent }) => priority <= 2 && silent)).toBe(true);
      const onset = rated.filter(({ mediaMs }) => mediaMs >= 2390 && mediaMs < 2460);
      const steady = median(priorities(rated.slice(-10)));
      expect(Math.max(...priorities(onset))).toBeGreaterThan(Math.max(steady, 4));
    },
  );

  describeWithShared('on a speaker that it was not fitted to', () => {
    it.each(CODECS)(
      'predicts the damage of each loss, on the common scale: $name',
      async (codec) => {
        const { samples, ...utterance } = loadUtterances('heldBack')[0]!;
        const short = {
          narrow: samples.narrow.slice(0, 32_000),
          wide: samples.wide.slice(0, 64_000),
        };
        const voice = await voiceOf(codec, { ...utterance, samples: short });
        const [damage, rated] = [await measureDamage(voice), trafficOf(voice, 'fitted')];
        expect(
          correlation(rated.map(({ priority }, at) => [priority, damage[at]!])),
        ).toBeGreaterThan(0.6);
        const active = mean(priorities(rated.filter(({ silent }) => !silent)));
        expect(Math.abs(active - 5)).toBeLessThan(1.5);
      },
    );
  });
});

describe('payloads that cannot be read', () => {
  const random = new Random(3);

  it('rates another codec by frame kind, and says so', () => {
    const rater = new PayloadRater(Format.Opus);
    const rated = [60, 60, 1, 60, 60].map((bytes) => rater.rate(random.bytes(bytes)));
    expect(priorities(rated)).toEqual([10, 5, 0, 10, 5]);
    expect(rated.every(({ basis }) => basis === 'frame-kind')).toBe(true);
  });

  it.each([
    ['G.729', Format.G729, 30],
    ['PCMU', Format.Pcmu, 170],
    ['PCMA', Format.Pcma, 164],
    ['AMR-WB', Format.AmrWbEfficient, 43],
  ])('notices encrypted %s that nothing announced', (_, format, bytes) => {
    const rater = new PayloadRater(format);
    const rated = Array.from({ length: 300 }, () => rater.rate(random.bytes(bytes)));
    expect(rated.filter(({ basis }) => basis === 'bitstream').length).toBeLessThan(10);
  });

  it.each(PRIORITY_METHODS)('stays on the scale whatever the bits are: %s', (method) => {
    const payloads: [Format, () => Uint8Array][] = [
      [Format.G729, () => random.bytes(random.pick([0, 2, 10, 12, 20, 23]))],
      [Format.Pcma, () => random.bytes(random.integer(0, 200)).fill(random.integer(0, 255))],
      [
        Format.AmrEfficient,
        () => amrPayload({ codec: 'AMR', frames: [random.integer(0, 7), 'NO_DATA'], random }),
      ],
      [
        Format.AmrWbEfficient,
        () => amrPayload({ codec: 'AMR-WB', frames: [random.integer(0, 8)], random }),
      ],
    ];
    for (const [format, next] of payloads) {
      const rater = new PayloadRater(format, { method });
      const rated = Array.from({ length: 2000 }, () =>
        rater.rate(next(), { missing: random.pick([0, 0, 1, 3000]) }),
      );
      expect(priorities(rated).filter((value) => !(value >= 0 && value <= MAX_PRIORITY))).toEqual(
        [],
      );
    }
  });
});
