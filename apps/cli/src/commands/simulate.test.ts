import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { concat, Simulation } from '@cellmos/simulator';
import { afterAll, afterEach, expect, it, vi } from 'vitest';
import { UsageError } from '../flags.ts';
import { simulateCommand } from './simulate.ts';

const folder = mkdtempSync(join(tmpdir(), 'cellmos-simulate-'));
const [out, truth] = [join(folder, 'out.pcap'), join(folder, 'truth.json')];
const run = (...args: string[]) => simulateCommand().parseAsync(args, { from: 'user' });

afterEach(() => vi.restoreAllMocks());
afterAll(() => rmSync(folder, { recursive: true }));

it('writes the capture and the truth that its flags describe', async () => {
  const stdout = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const flags = '--seed 3 --calls 2 --duration-s 8 --no-tunnel --codecs amr=2,evs --json';
  await run(
    out,
    '--truth',
    truth,
    ...flags.split(' '),
    '--faults',
    'core:sites=Market+Harbour:loss-percent=9,delay',
  );

  const simulation = new Simulation({
    seed: 3,
    concurrentCalls: 2,
    tunnel: false,
    codecMix: { AMR: 2, EVS: 1 },
    faults: [{ kind: 'core', sites: ['Market', 'Harbour'], lossPercent: 9 }, { kind: 'delay' }],
  });
  expect(readFileSync(out).equals(concat([...simulation.capture(8)]))).toBe(true);
  expect(JSON.parse(readFileSync(truth, 'utf8'))).toEqual(simulation.truth());
  expect(JSON.parse(String(stdout.mock.calls[0]![0]))).toMatchObject({
    out,
    truth,
    packets: simulation.packets,
  });
});

it.each([
  ['name the file to write', []],
  ['no such file or directory', [join(folder, 'absent', 'out.pcap')]],
  ['needs a file of its own', [out, '--truth', out]],
  ['"rain" is not a fault', [out, '--faults', 'rain']],
])('says "%s"', async (message, args) => {
  const error = await run(...args).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toContain(message);
});
