import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tracePriorities } from '@cellmos/kernel';
import { estimateGain } from '@cellmos/priority';
import { pcap } from '@cellmos/simulator';
import { describeWithTools, runCellmos, scratchFolder } from '@cellmos/testing';
import { beforeAll, expect, it } from 'vitest';
import type {
  CallsResponse,
  CellPriorityResponse,
  ImportanceResponse,
} from '../../apps/api/src/contract/index.ts';
import { CODEC_TOOLS, type SpeechCodec } from '../../packages/bench/src/speech/index.ts';
import { startServer } from '../browser/server.ts';
import { analyze, inTimeOrder } from '../pipeline/analyze.ts';
import {
  bye,
  CELL_A,
  dialog,
  send,
  streamOf,
  T0_US,
  UP,
  voice,
  type Voice,
} from '../pipeline/scene.ts';
import { PAUSE, rateSounds, VOWEL } from './signals.ts';

const CODEC: SpeechCodec = { name: 'AMR-WB', kbps: 12.65 };
const STATE = { jitterMs: 0, queuedMs: 0, packetTicks: 0 };
const IN_PAUSE = [8, 10, 12];
const IN_VOWEL = [23, 26, 29];

describeWithTools('priority in the pipeline', CODEC_TOOLS, () => {
  const folder = scratchFolder();
  const [input, output] = [join(folder, 'in.pcap'), join(folder, 'out.pcap')];
  let priorities: number[];
  let packets: Voice[];

  const call = (sent: Voice[]) => inTimeOrder([...dialog(), ...send(UP, sent), bye(3000)]);
  const without = (lost: number[]) => packets.filter((_, index) => !lost.includes(index));

  beforeAll(async () => {
    const rated = await rateSounds(CODEC, [PAUSE, VOWEL, PAUSE, VOWEL]);
    priorities = rated.map(({ priority }) => Math.round(priority));
    packets = voice(rated.length).map((one, index) => ({ ...one, payload: rated[index]!.payload }));
    writeFileSync(input, pcap(call(without(IN_VOWEL))));
  });

  it("carries each packet's priority in the timing", async () => {
    const { windows } = await analyze(call(packets));
    const traced = tracePriorities(windows[0]!.timing, {
      clockHz: 16000,
      bufferMs: 60,
      state: STATE,
    });
    expect(traced.rated.map(({ priority }) => priority)).toEqual(priorities);
    expect(windows[0]).toMatchObject({ priorityBasis: 'bitstream', priorityLost: 0 });
  });

  it('weighs a discarded packet by its own priority', async () => {
    const late = packets.map((one, index) => (index < 79 ? one : { ...one, ms: one.ms + 200 }));
    const stream = streamOf(await analyze(call(late), { bufferPolicy: 'fixed' }));
    const total = priorities.reduce((sum, priority) => sum + priority);
    expect(stream.discarded).toBe(1);
    expect(stream.weightedLossPercent).toBeGreaterThan(0);
    expect(stream.weightedLossPercent).toBeCloseTo((100 * priorities[79]!) / total, 2);
  });

  it('weighs lost packets by their neighbours', async () => {
    const pause = streamOf(await analyze(call(without(IN_PAUSE))));
    const vowel = streamOf(await analyze(call(without(IN_VOWEL))));
    expect(pause.lossPercent).toBe(vowel.lossPercent);
    expect(pause.weightedLossPercent).toBeLessThan(pause.lossPercent! / 3);
    expect(vowel.weightedLossPercent).toBeGreaterThan(vowel.lossPercent!);
  });

  it('falls back to frame kind for another codec', async () => {
    const g722 = voice(80, { payloadType: 9, payload: new Uint8Array(160) }, 160);
    const stream = streamOf(await analyze(send(UP, g722.toSpliced(40, 4))));
    expect(stream.priorityBasis).toBe('frame-kind');
    expect(stream.weightedLossPercent).toBeCloseTo((100 * 4 * 5) / (10 + 79 * 5), 2);
  });

  it("serves a call's importance and a cell's estimate", async () => {
    const server = await startServer(input, '--data', join(folder, 'data'));
    try {
      const { calls } = await server.get<CallsResponse>('calls');
      const { streams } = await server.get<ImportanceResponse>(
        `calls/${calls[0]!.callKey}/priority`,
      );
      const { points, weightedLossPercent } = streams[0]!;
      const analysed = streamOf(await analyze(call(without(IN_VOWEL))));
      expect(streams[0]).toMatchObject({ basis: 'bitstream', stepMs: 20, speechLossPercent: 3.75 });
      expect(weightedLossPercent).toBeCloseTo(analysed.weightedLossPercent!, 1);
      expect(points.slice(0, 23).map(({ mean }) => mean)).toEqual(priorities.slice(0, 23));
      expect(points.filter(({ lost }) => lost > 0).map(({ timeUs }) => timeUs)).toEqual(
        IN_VOWEL.map((index) => T0_US + 1000 * packets[index]!.ms),
      );

      expect(await server.get<CellPriorityResponse>(`cells/${CELL_A}/priority`)).toMatchObject({
        codec: 'AMR-WB',
        uplink: { lossPercent: 3.75, estimate: estimateGain('AMR-WB', 3.75, 12.65) },
        downlink: null,
      });
      await expect(server.get('cells/001-01-1/priority')).rejects.toThrow('404');
      await expect(server.get('calls/none/priority')).rejects.toThrow('404');
    } finally {
      await server.stop();
    }
  });

  it('marks a file, or a pipe', () => {
    const marked = runCellmos(['priority', 'mark', '-', output, '--shares', '0,0,1', '--json'], {
      input: readFileSync(input),
    });
    expect(JSON.parse(marked.stdout)).toMatchObject({ af41: 0, af43: 76, byFrameKind: 0 });
    const piped = runCellmos(['priority', 'mark', input, '-', '--shares', '0,0,1']);
    expect(piped.stdout).toBe(readFileSync(output, 'utf8'));
    expect(piped.stderr).toContain('Marked 76 of 81 packets');
  });

  it.each([
    [[input, input], 'it is the input'],
    [[input, join(folder, 'no', 'out.pcap')], 'no such file or directory'],
    [[input, output, '--shares', '1,2'], 'three numbers'],
  ])('refuses to mark %j', (args, cause) => {
    const { status, stderr } = runCellmos(['priority', 'mark', ...args]);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
  });

  it("simulates the link with a capture's voice", () => {
    const { stdout } = runCellmos(['priority', 'simulate', input, '--duration-s', '10', '--json']);
    const { channels, policies } = JSON.parse(stdout);
    const [random, , rank, classes] = policies;
    expect(channels).toHaveLength(8);
    expect(random.dropped).toBeGreaterThan(100);
    expect([rank.dropped, classes.dropped]).toEqual([random.dropped, random.dropped]);
    expect(classes.weightedLossPercent).toBeLessThan(random.weightedLossPercent / 2);
  });
});
