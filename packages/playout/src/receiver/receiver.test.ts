import { POLICIES } from '@cellmos/kernel';
import { Random } from '@cellmos/simulator';
import { describe, expect, it } from 'vitest';
import type { SampleRateHz } from '../audio/audio.ts';
import { referenceClip } from '../audio/reference.ts';
import { simulateNetwork } from './network.ts';
import { MAX_QUEUED_PACKETS } from './packet-queue.ts';
import { PROCESSINGS, Receiver } from './receiver.ts';
import { render, type RenderSettings } from './render.ts';
import { compress, expand } from './time-scale.ts';
import { power } from './waveform.ts';

/** One second of a vowel whose pitch glides by `glideHz`. */
function vowel(sampleRateHz: SampleRateHz, glideHz = 0) {
  const samples = new Float32Array(sampleRateHz).map((_, n) => {
    const t = n / sampleRateHz;
    const phase = 2 * Math.PI * (125 * t + (glideHz * t * t) / 2);
    return 0.2 * Math.sin(phase) + 0.1 * Math.sin(2 * phase + 1) + 0.05 * Math.sin(5 * phase);
  });
  return { sampleRateHz, samples };
}

const trace = (changes: Record<number, number | null> = {}) => ({
  packetMs: 20,
  delaysMs: Array.from({ length: 50 }, (_, n) => (n in changes ? changes[n]! : 30)),
});

const largestStep = (x: Float32Array) => Math.max(...x.slice(1).map((v, n) => Math.abs(v - x[n]!)));

describe.each([8000, 16000] as const)('at %i Hz', (rateHz) => {
  const perMs = rateHz / 1000;
  const speech = vowel(rateHz, 100);

  /** Of the 20 ms in which packet 25 is due. */
  function snrDb(changes: Record<number, number | null>, settings: RenderSettings) {
    const { samples } = render(speech, trace(changes), { policy: 'fixed', ...settings }).audio;
    const sent = speech.samples.subarray(500 * perMs, 520 * perMs);
    return 10 * Math.log10(power(sent) / power(sent.map((x, n) => x - samples[500 * perMs + n]!)));
  }

  it.each(PROCESSINGS)('%s passes a clean call on unchanged', (processing) => {
    const { audio, figures } = render(speech, trace(), { policy: 'fixed', processing });
    expect(audio.samples).toEqual(speech.samples);
    expect(figures).toMatchObject({ bufferingMs: 60, latePercent: 0, concealedMs: 0 });
  });

  it('conceals better from one side than with silence, and better still from both', () => {
    const oneSided = snrDb({ 25: null }, { processing: 'replication' });
    expect(snrDb({ 25: null }, { processing: 'plain' })).toBeCloseTo(0);
    expect(oneSided).toBeGreaterThan(6);
    expect(snrDb({ 25: null }, { processing: 'full' })).toBeGreaterThan(oneSided + 3);
  });

  it('cannot use a next packet that has not arrived', () => {
    const heard = (delayMs: number | null) =>
      render(speech, trace({ 25: null, 26: delayMs, 27: 70, 28: 50 }), {
        policy: 'fixed',
      }).audio.samples.subarray(0, 520 * perMs);
    expect(heard(88)).toEqual(heard(null));
    expect(heard(60)).not.toEqual(heard(null));
  });

  it('merges without a click', () => {
    const { audio, figures } = render(speech, trace({ 25: null }), {
      policy: 'fixed',
      bufferMs: 0,
    });
    expect(figures.concealedMs).toBe(20);
    expect(largestStep(audio.samples.subarray(0, 900 * perMs))).toBeLessThan(
      1.1 * largestStep(speech.samples),
    );
  });

  it('fades a long gap to silence', () => {
    const lost = Object.fromEntries(Array.from({ length: 15 }, (_, n) => [20 + n, null]));
    const { samples } = render(speech, trace(lost), { policy: 'fixed' }).audio;
    expect(power(samples.subarray(400 * perMs, 410 * perMs))).toBeGreaterThan(0.01);
    expect(power(samples.subarray(460 * perMs, 640 * perMs))).toBe(0);
  });

  it('scales time by whole pitch periods, which leaves the wave as it was', () => {
    const { samples } = vowel(rateHz);
    const frame = samples.subarray(40 * perMs, 60 * perMs);
    const longer = expand(samples.subarray(0, 40 * perMs), frame, perMs)!.samples;
    const shorter = compress(frame, Infinity, perMs)!.samples;
    expect([longer.length / perMs, shorter.length / perMs]).toEqual([28, 12]);
    for (const scaled of [longer, shorter]) {
      expect(power(scaled.map((x, n) => x - samples[40 * perMs + n]!))).toBeLessThan(1e-9);
    }
  });
});

describe('on speech', () => {
  const clip = referenceClip();
  const network = { delayMs: 40, jitterMs: 20, lossPercent: 5 };
  const rough = simulateNetwork(network, 9000, new Random(1));

  it.each(POLICIES)('%s plays it all, at about its length', (policy) => {
    const { audio, figures } = render(clip, rough, { policy });
    expect(Math.abs(audio.samples.length - clip.samples.length) / 16).toBeLessThan(200);
    expect(power(audio.samples) / power(clip.samples)).toBeCloseTo(1, 0);
    expect(figures.latePercent).toBeLessThan(15);
  });

  it('sheds a deep buffer, but never within a vowel', () => {
    expect(render(clip, trace(), { bufferMs: 200 }).figures.compressedMs).toBeGreaterThan(150);
    expect(render(vowel(16000), trace(), { bufferMs: 200 }).figures.compressedMs).toBe(0);
  });

  it('starts afresh after a lasting step in delay', () => {
    const delaysMs = Array.from({ length: 500 }, (_, n) => (n < 100 ? 30 : 530));
    const { figures } = render(clip, { packetMs: 20, delaysMs }, { processing: 'plain' });
    expect(figures.latePercent).toBeGreaterThan(1);
    expect(figures.latePercent).toBeLessThan(4);
  });

  it('is silent when everything is lost', () => {
    const { audio, figures } = render(clip, { packetMs: 20, delaysMs: [null] });
    expect(figures).toMatchObject({ lostPercent: 100, bufferingMs: null });
    expect([audio.samples.length, power(audio.samples)]).toEqual([clip.samples.length, 0]);
  });
});

it('refuses duplicates, and more than its queue holds', () => {
  const receiver = new Receiver({ sampleRateHz: 8000 });
  receiver.push(0, new Float32Array(160));
  for (let n = 0; n < MAX_QUEUED_PACKETS + 5; n++) receiver.push(160 * n, new Float32Array(160));
  expect(receiver.counts.refused).toBe(6);
  receiver.close();
});

it('plays what was pushed, though the caller has since used the array again', () => {
  const receiver = new Receiver({ sampleRateHz: 8000, policy: 'fixed', bufferMs: 20 });
  const frame = new Float32Array(160);
  receiver.push(0, frame.fill(0.5));
  frame.fill(0);
  expect(receiver.pull(320).subarray(160)).toEqual(new Float32Array(160).fill(0.5));
  receiver.close();
});

it('refuses what it cannot play, with the cause', () => {
  const speech = vowel(8000);
  expect(() => new Receiver({ sampleRateHz: 44100 as never })).toThrow('8000, 16000, not 44100');
  expect(() => render(speech, trace(), { policy: 'neteq' as never })).toThrow('not neteq');
  expect(() => render({ ...speech, samples: new Float32Array() }, trace())).toThrow('no samples');
  expect(() => render(speech, { packetMs: 20, delaysMs: [] })).toThrow('0 packets of 20 ms');
});

it('simulates the network that it is asked for', () => {
  const network = { delayMs: 35, jitterMs: 13, lossPercent: 4, burstRatio: 2 };
  const { delaysMs } = simulateNetwork(network, 2_000_000, new Random(1));
  const arrived = delaysMs.filter((ms) => ms !== null);
  const mean = (values: number[]) => values.reduce((sum, x) => sum + x) / values.length;
  const bursts = delaysMs.filter((ms, n) => ms === null && delaysMs[n - 1] !== null).length;
  expect(mean(arrived)).toBeCloseTo(35, 0);
  expect(Math.sqrt(mean(arrived.map((ms) => (ms - 35) ** 2)))).toBeCloseTo(13, 0);
  expect(1 - arrived.length / delaysMs.length).toBeCloseTo(0.04, 2);
  expect((delaysMs.length - arrived.length) / bursts).toBeCloseTo(2 / 0.96, 0);
});
