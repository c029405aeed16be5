import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { g107, g1071 } from '@cellmos/emodel';
import { pcap } from '@cellmos/simulator';
import { runCellmos, scratchFolder } from '@cellmos/testing';
import { expect, it } from 'vitest';
import { dialog, send, UP, voice } from './pipeline/scene.ts';

const folder = scratchFolder();

function json(command: string, env?: Record<string, string>) {
  const { status, stdout, stderr } = runCellmos([...command.split(' '), '--json'], { env });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

it('is G.107 for a narrowband codec', () => {
  const result = json(
    'predict --codec g729 --loss-percent 2 --burst-ratio 2 --delay-ms 200 --mobility stationary',
  );
  const { R, MOS } = g107({ Ie: 11, Bpl: 19, Ppl: 2, BurstR: 2, T: 200, Ta: 200, Tr: 400, A: 3 });
  expect(result.r).toBeCloseTo(R, 6);
  expect(result.mos).toBeCloseTo(MOS, 6);
  expect(result).toMatchObject({ codec: 'G729', satisfaction: 'low', warnings: [] });
});

it('is G.107.1 with published values in the standard profile, and adds up parts of the delay', () => {
  const result = json(
    'predict --codec AMR-WB --mode 23.85 --loss-percent 3 --burst-ratio 4 --mobility fixed ' +
      '--network-delay-ms 110 --buffer-delay-ms 60 --profile standard',
  );
  expect(result.delayMs).toBe(200);
  expect(result.r).toBeCloseTo(g1071({ Ie: 8, Bpl: 4.9, Ppl: 3, T: 200, Ta: 200, Tr: 400 }).R, 6);
});

it('agrees with analyze, and both take an override', () => {
  const file = join(folder, 'call.pcap');
  const packets = voice(200).filter((_, n) => n % 50 !== 25);
  writeFileSync(file, pcap([...dialog(), ...send(UP, packets)]));
  const scores = [{}, { CELLMOS_CODEC_OVERRIDE: 'PCMA:ie=1; amr-wb@12.65:bpl=30' }].map((env) => {
    const [stream] = json(`analyze ${file}`, env).streams;
    const result = json(
      `predict --codec AMR-WB --loss-percent 2 --delay-ms ${stream.delayMs} --mobility stationary`,
      env,
    );
    expect(result.mos).toBeCloseTo(stream.mos, 2);
    expect(result.mosNetwork).toBeCloseTo(stream.mosNetwork, 2);
    expect(result.breakdown.loss).toBeCloseTo(stream.breakdown.loss, 1);
    return result;
  });
  expect(scores[1].breakdown.loss).toBeCloseTo((82 * 2) / 32, 6);
  expect(scores[0].breakdown.loss).toBeGreaterThan(10);
});

it('solves for the loss that is left out, and scores it', () => {
  const result = json('predict --codec PCMA --delay-ms 100 --target-mos 4');
  expect(result.lossPercent).toBe(result.target.maxLossPercent);
  expect(result.mos).toBeCloseTo(4, 2);
  expect(result.target).not.toHaveProperty('maxDelayMs');
});

it('says so when a target is out of reach, or an input beyond the model', () => {
  const { status, stdout, stderr } = runCellmos(
    'predict --codec PCMA --loss-percent 30 --target-mos 4'.split(' '),
  );
  expect(status).toBe(0);
  expect(stdout).toContain('out of reach, even with no delay');
  expect(stderr).toContain("loss above 20% is outside the E-model's range");
});

it.each([
  ['--codec H264 --loss-percent 1 --delay-ms 100', /"H264" is not a known codec.*AMR-WB/],
  ['--codec AMR --mode 13 --loss-percent 1 --delay-ms 100', /no mode of 13.*12\.2/],
  ['--codec AMR --loss-percent 101 --delay-ms 100', /loss-percent.*0 to 100/],
  ['--codec AMR --loss-percent 1', /give --delay-ms/],
  ['--codec AMR --loss-percent 1 --delay-ms 100 --buffer-delay-ms 60', /not both/],
  ['--codec AMR --loss-percent 1 --delay-ms 100 --codec-override AMR:bpl=0', /bpl must be/],
])('refuses %s in one line', (args, message) => {
  const { status, stdout, stderr } = runCellmos(['predict', ...args.split(' ')]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr.trimEnd()).not.toContain('\n');
});
