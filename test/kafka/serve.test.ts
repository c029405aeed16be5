// The signals and refusals of the commands that run until they are stopped. None needs a broker.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ProbesResponse, StatusResponse } from '@cellmos/api/contract';
import { scratchFolder } from '@cellmos/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { cellmos, eventually, freePort, killAll, type Process } from './processes.ts';
import { expectSameAsAnalyze, trafficOf, type Traffic } from './traffic.ts';

const folder = scratchFolder();
const data = join(folder, 'data');
let traffic: Traffic;
beforeAll(async () => void (traffic = await trafficOf(folder, 1)));
afterAll(killAll);

async function expectRefusal(args: string[], cause: RegExp) {
  const refused = cellmos(args);
  expect(await refused.exited, refused.stderr).toBe(2);
  expect(refused.stderr.split('\n').at(-2)).toMatch(cause);
  expect(refused.stderr).not.toMatch(/^\s+at /m);
}

const post = (serve: Process, body: string) =>
  serve.fetch('/api/v1/summaries', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });

describe('serve', () => {
  let serve: Process;

  it('reports its own probe', async () => {
    serve = cellmos(['serve', traffic.whole, '--data', data, '--port', '0']);
    await eventually(async () =>
      expect((await serve.get<StatusResponse>('status')).ingest).toBe('idle'),
    );
    const packets = await serve.metric('probe_packets_total');
    expect(packets).toBeGreaterThan(1000);
    expect((await serve.get<ProbesResponse>('probes')).probes).toMatchObject([
      { probeId: 'local', state: 'finished', sources: ['1-whole.pcap'], packets, spoolBytes: null },
    ]);
    expect(await serve.metric('probe_silent{probe="local"}')).toBe(0);
  });

  it('says what it assumed of posted counters, and which field is wrong', async () => {
    const counters = {
      packets: 250,
      lost: 0,
      codec: 'PCMA',
      cell: '001-01-7',
      direction: 'uplink',
    };
    const { summaries } = await (await post(serve, JSON.stringify([counters]))).json();
    expect(summaries[0].assumptions).toEqual(expect.arrayContaining(['round-trip', 'random-loss']));
    const refused = await post(serve, JSON.stringify([counters, { ...counters, lost: 'few' }]));
    expect(refused.status).toBe(400);
    expect((await refused.json()).error.message).toMatch(/^1\.lost: /);
    expect((await post(serve, '{')).status).toBe(400);
  });

  it('refuses a folder or a port that is in use', async () => {
    const { port } = new URL((await serve.fetch('/healthz')).url);
    await expectRefusal(['serve', '--data', data, '--port', '0'], /in use by another cellmos/);
    await expectRefusal(['serve', '--port', port], /already in use/);
  });

  it('exits cleanly at a repeated SIGINT, and has the same figures when it starts again', async () => {
    serve.signal('SIGINT');
    expect(await serve.stop('SIGINT')).toBe(0);
    await expectRefusal(['serve', '--demo', '--data', data], /holds real traffic/);
    serve = cellmos(['serve', '--data', data, '--port', '0']);
    await expectSameAsAnalyze(serve, traffic);
    expect(await serve.stop('SIGHUP')).toBe(0);
  });

  it('stops at SIGTERM while a pipe is quiet, and removes its temporary store', async () => {
    const TMPDIR = join(folder, 'temporary');
    mkdirSync(TMPDIR);
    serve = cellmos(['serve', '-', '--port', '0'], { TMPDIR });
    serve.child.stdin.on('error', () => undefined).write(readFileSync(traffic.sip));
    expect(await serve.health()).toBe(200);
    expect(readdirSync(TMPDIR)).not.toEqual([]);
    expect(await serve.stop()).toBe(0);
    expect(readdirSync(TMPDIR)).toEqual([]);
  });
});

describe('bad usage', () => {
  const kafka = ['--kafka', '127.0.0.1:1'];
  it.each([
    [['serve', '--demo', ...kafka], /--demo cannot be combined/],
    [['serve', join(folder, 'absent.pcap')], /absent\.pcap/],
    [['probe', 'some.pcap'], /--kafka HOST:PORT/],
    [['probe', '--kafka', 'kafka://here'], /HOST:PORT/],
    [['probe', ...kafka, '--kafka-sasl', 'plain'], /SASL needs/],
    [['probe', ...kafka, '--kafka-ca', join(folder, 'absent.pem')], /--kafka-ca: /],
    [['ingest', ...kafka], /--clickhouse/],
    [['api', '--clickhouse', 'here'], /looks like http/],
  ])('%j gets one line', expectRefusal);

  it('lets ingest wait for a store that is down, unhealthy, until it is stopped', async () => {
    const nobody = `127.0.0.1:${await freePort()}`;
    const args = ['--kafka', nobody, '--clickhouse', `http://${nobody}`, '--port', '0'];
    const ingest = cellmos(['ingest', ...args]);
    await ingest.prints(/cannot use ClickHouse .* Trying again/);
    expect(await ingest.health()).toBe(503);
    expect(await ingest.stop()).toBe(0);
  });
});
