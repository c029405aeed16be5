// Packets through the probe and scoring, and then again from the timing that the rows keep.
import { measureWindow, POLICIES } from '@cellmos/kernel';
import { comparePolicies, countDelays, estimateDrx, networkTraceOf } from '@cellmos/playout';
import { packetsOf, recommendBuffer } from '@cellmos/playout';
import { DEFAULT_SETTINGS } from '@cellmos/scoring';
import { Random } from '@cellmos/simulator';
import { describe, expect, it } from 'vitest';
import { analyze } from '../pipeline/analyze.ts';
import { dialog, send, SID, streamOf, UP, voice, type Voice } from '../pipeline/scene.ts';

function jittered(packets: number, meanMs: number, seed = 1) {
  const random = new Random(seed);
  return voice(packets).map((packet) => ({
    ...packet,
    ms: packet.ms + random.exponential(meanMs),
  }));
}

async function scored(packets: Voice[], flags = {}) {
  const result = await analyze([...dialog(), ...send(UP, packets)], flags);
  return { ...result, stream: { windows: result.windows, mobility: result.calls[0]!.mobility } };
}

describe.each(POLICIES)('%s', (policy) => {
  it('does not look at packets that have not arrived', async () => {
    const calm = jittered(600, 5);
    const rough = [...calm.slice(0, 400), ...jittered(600, 80).slice(400)];
    const [a, b] = await Promise.all([scored(calm), scored(rough)]);
    const lines = (windows: typeof a.windows) =>
      packetsOf(windows, policy, 60).map(({ playoutMs }) => Math.round(1000 * playoutMs));
    expect(lines(b.windows).slice(0, 395)).toEqual(lines(a.windows).slice(0, 395));
    // Nor when it joins the stream at the window in which the two part.
    const joined = (windows: typeof a.windows) => lines(windows.slice(1)).slice(0, 130);
    expect(joined(b.windows)).toEqual(joined(a.windows));
  });

  it('calls a packet late exactly when it lies above the line', async () => {
    const packets = packetsOf((await scored(jittered(1500, 25))).windows, policy, 60);
    expect(packets.some(({ late }) => late)).toBe(true);
    expect(packets.filter((p) => p.late !== p.transitMs > p.playoutMs)).toEqual([]);
  });

  it('scores window by window much as it does over the whole stream', async () => {
    const { stream } = await scored(jittered(3000, 12));
    const whole = comparePolicies(stream, DEFAULT_SETTINGS)[POLICIES.indexOf(policy)]!;
    const alone = streamOf(await scored(jittered(3000, 12), { bufferPolicy: policy }));
    expect(Math.abs(alone.discarded! / 30 - whole.latePercent!)).toBeLessThan(2.5);
    expect(Math.abs(alone.delayMs! - 70 - whole.bufferMs!)).toBeLessThan(20);
  });
});

it('starts an adaptive buffer deeper for a stream that has been jittery', async () => {
  const { timing } = (await scored(voice(300))).windows[1]!;
  const depthMs = (jitterMs: number) =>
    measureWindow(timing, {
      ...{ clockHz: 16000, policy: 'erlang', bufferMs: 60 },
      state: { jitterMs, queuedMs: 0, packetTicks: 320 },
    }).bufferDelayMs;
  expect(depthMs(0)).toBeCloseTo(20);
  expect(depthMs(20)).toBeGreaterThan(70);
});

it('gives the fixed buffer the score that analyze gives', async () => {
  const result = await scored(jittered(1000, 20).filter((_, n) => n % 37 !== 5));
  const { r, mos, mosNetwork } = streamOf(result);
  expect(comparePolicies(result.stream, DEFAULT_SETTINGS)[0]).toMatchObject({
    ...{ policy: 'fixed', bufferMs: 60 },
    ...{ r, mos, mosNetwork },
  });
});

it('recommends a deeper buffer for jitter, and no change without', async () => {
  const advice = recommendBuffer([(await scored(jittered(1500, 30))).stream], DEFAULT_SETTINGS);
  expect(advice.recommended!.gain).toBeGreaterThan(0.5);
  expect(advice.recommendedFixed!.depthMs).toBeGreaterThan(100);
  const calm = recommendBuffer([(await scored(voice(500))).stream], DEFAULT_SETTINGS);
  expect(calm.recommended).toBeNull();
  expect(recommendBuffer([], DEFAULT_SETTINGS).current.mosNetwork).toBeNull();
});

it("keeps each speech packet's fate for listening, and leaves the silences out", async () => {
  const silence = voice(3, { ms: 7000, sequence: 400, timestamp: 101_000, payload: SID }, 2560).map(
    (packet, n) => ({ ...packet, ms: 7000 + 160 * n }),
  );
  const again = voice(50, { ms: 7500, sequence: 403, timestamp: 109_000 });
  again[0]!.marker = true;
  again[10]!.ms += 55;
  const sent = [...voice(300).filter((_, n) => n !== 7 && n !== 260), silence[0]!, silence[2]!];
  const { stream } = await scored([...sent, ...again]);
  const { packetMs, delaysMs } = networkTraceOf(stream.windows)!;
  expect([packetMs, delaysMs.length]).toEqual([20, 350]);
  expect(delaysMs.flatMap((ms, n) => (ms === null ? [n] : []))).toEqual([7, 260]);
  expect(delaysMs[310]).toBeCloseTo(55);
  expect(countDelays([stream]).reduce((sum, count) => sum + count)).toBe(348);
  expect(networkTraceOf(stream.windows, 60_000)).toBeNull();
});

describe('the DRX estimate', () => {
  const drxOf = async (packets: Voice[]) => estimateDrx(packetsOf((await scored(packets)).windows));

  it.each([32, 40, 60, 80, 160, 320])('finds a cycle of %i ms behind jitter', async (cycleMs) => {
    const random = new Random(cycleMs);
    const held = jittered(500, 5).map((packet) => ({
      ...packet,
      ms: cycleMs * Math.ceil(packet.ms / cycleMs) + 3 + random.exponential(2),
    }));
    expect(await drxOf(held)).toMatchObject({ cycleMs, basis: 'arrivals' });
  });

  it.each([0.01, 5, 40])('finds none in %d ms of plain jitter', async (meanMs) => {
    expect(await drxOf(jittered(500, meanMs))).toMatchObject({ basis: 'no-pattern' });
  });

  it('says when a stream is too short', async () => {
    expect(await drxOf(voice(60))).toMatchObject({ cycleMs: null, basis: 'too-few-packets' });
  });
});
