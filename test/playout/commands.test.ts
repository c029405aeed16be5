import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { POLICIES } from '@cellmos/kernel';
import { plan, readWav, referenceClip, writeWav } from '@cellmos/playout';
import { pcap } from '@cellmos/simulator';
import { describeWithShared, runCellmos, scratchFolder, sharedPath } from '@cellmos/testing';
import { describe, expect, it } from 'vitest';
import { CELL_A, dialog, send, UP, voice } from '../pipeline/scene.ts';
import { inTimeOrder } from '../pipeline/analyze.ts';

const folder = scratchFolder();
const capture = join(folder, 'call.pcap');
const clip = join(folder, 'clip.wav');
const out = join(folder, 'out.wav');

// An 80 ms DRX cycle, and one packet in fifty lost.
const held = voice(1000)
  .map((packet) => ({ ...packet, ms: 80 * Math.ceil(packet.ms / 80) + (packet.sequence % 7) }))
  .filter((_, n) => n % 50 !== 25);
writeFileSync(capture, pcap(inTimeOrder([...dialog(), ...send(UP, held)])));
writeFileSync(
  clip,
  writeWav({ sampleRateHz: 8000, samples: referenceClip().samples.slice(0, 16000) }),
);

function json(...args: string[]) {
  const { status, stdout, stderr } = runCellmos([...args, '--json']);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe('playout', () => {
  it('compare lists every policy, and the DRX cycle', () => {
    const [stream] = json('playout', 'compare', capture).streams;
    expect(stream.drx.cycleMs).toBe(80);
    expect(stream.policies.map(({ policy }: { policy: string }) => policy)).toEqual(POLICIES);
    expect(stream.policies[0].latePercent).toBeGreaterThan(10);
    expect(stream.policies.at(-1).mos).toBeGreaterThan(stream.policies[0].mos + 1);
  });

  it("compare recommends a cell's buffer", () => {
    const { stdout } = runCellmos(['playout', 'compare', capture, '--cell', CELL_A]);
    expect(stdout).toMatch(/Recommended: .*, which gains \d\.\d\d network MOS over fixed at 60 ms/);
  });

  it("render plays a WAV through a call's timing", () => {
    const figures = json('playout', 'render', clip, '--capture', capture, '-o', out);
    expect(figures).toMatchObject({ sampleRateHz: 8000, packets: 100, lostPercent: 2 });
    expect(readWav(readFileSync(out)).audio.samples.length / 8).toBe(figures.durationMs);
  });

  it('render has a clip of its own, for network conditions', () => {
    const figures = json(
      'playout',
      'render',
      '--loss-percent',
      '10',
      '--jitter-ms',
      '9',
      '-o',
      out,
    );
    expect(figures.sampleRateHz).toBe(16000);
    expect(figures.concealedMs).toBeGreaterThan(400);
  });

  it("plan takes the model's delays or a cell's", () => {
    const flags = ['playout', 'plan', '--codec', 'G.711', '--hops', '5', '--hop-rate', '0.1'];
    expect(json(...flags, '--sleep-ms', '60')).toMatchObject(plan({ codec: 'G.711' }));
    const measured = json(...flags, '--sleep-ms', '0', '--capture', capture, '--cell', CELL_A);
    expect(Math.abs(measured.maxBufferMs - (285 - 95 - 66))).toBeLessThan(2);
  });

  it.each([
    [['render', capture, '-o', out], 'is not a WAV file'],
    [['render', clip, '-o', clip], 'would overwrite'],
    [['render', '-o', join(folder, 'no', 'out.wav')], 'no such file or directory'],
    [['render', '-o', out, '--capture', capture, '--stream', '2'], 'from 1 to 1'],
    [['compare', capture, '--cell', 'elsewhere'], 'cell elsewhere'],
    [['plan', '--codec', 'mp3'], 'no codec "mp3"'],
  ])('refuses bad input %# in one line', (args, cause) => {
    const { status, stderr } = runCellmos(['playout', ...args]);
    expect([status, stderr.split('\n').length]).toEqual([2, 2]);
    expect(stderr).toContain(cause);
  });
});

describeWithShared('playout compare on real captures', () => {
  it.each([
    'opus-late-and-lost.pcapng',
    'vonr-amarisoft-amrwb-ngap.pcap',
    'g711u-hold-resume.pcapng',
  ])('agrees with analyze on %s', (name) => {
    const file = sharedPath('captures', name);
    const { streams } = json('playout', 'compare', file);
    const analysed = json('analyze', file).streams;
    expect(streams.length).toBe(analysed.length);
    analysed.forEach(({ mos }: { mos: number }, at: number) =>
      expect(streams[at].policies[0].mos).toBeCloseTo(mos, 1),
    );
  });
});
