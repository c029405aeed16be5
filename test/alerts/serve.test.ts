import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Simulation } from '@cellmos/simulator';
import { runCellmos, scratchFolder } from '@cellmos/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../browser/server.ts';
import { startReceiver } from './receiver.ts';

const CELL = '001-01-105218';
const PATIENCE = { timeout: 60_000, interval: 100 };
const folder = scratchFolder();

test(
  'a served capture sends its alert, which outlives a restart',
  { timeout: 180_000 },
  async () => {
    const file = join(folder, 'weak.pcap');
    const faults = [{ kind: 'weak-uplink', cell: CELL }];
    const simulation = new Simulation({
      sites: 2,
      concurrentCalls: 16,
      faults,
      cellWeights: { [CELL]: 3 },
    });
    writeFileSync(file, Buffer.concat([...simulation.capture(30)]));
    const receiver = await startReceiver();
    onTestFinished(receiver.close);
    const flags = [
      '--data',
      join(folder, 'data'),
      '--webhook',
      receiver.url.replace('//', '//noc:a%40b@'),
    ];

    receiver.status = 503;
    const first = await startServer(file, ...flags);
    onTestFinished(first.stop);
    await vi.waitUntil(() => receiver.attempts >= 2, PATIENCE);
    const { alerts } = await first.get('alerts');
    expect(alerts).toMatchObject([
      { state: 'open', cause: 'uplink-loss', cell: CELL, acknowledged: null },
    ]);
    const acknowledge = (id) =>
      fetch(`${first.url}/api/v1/alerts/${id}/acknowledge`, { method: 'POST' });
    expect((await acknowledge(alerts[0].id)).status).toBe(200);
    expect((await acknowledge('unknown')).status).toBe(404);
    const ranking = await first.get('diagnosis?limit=1');
    expect(ranking).toMatchObject({ degraded: 1, cells: [{ cell: CELL, cause: 'uplink-loss' }] });
    expect((await first.get(`cells/${CELL}/diagnosis`)).diagnosis).toEqual(ranking.cells[0]);
    await first.stop();

    receiver.status = 200;
    const second = await startServer(...flags);
    onTestFinished(second.stop);
    await vi.waitUntil(() => receiver.accepted.length > 0, PATIENCE);
    const [{ headers, body }] = receiver.accepted;
    expect(headers.authorization).toBe(`Basic ${btoa('noc:a@b')}`);
    expect(body).toMatchObject({
      version: '4',
      status: 'firing',
      externalURL: second.url,
      alerts: [
        {
          status: 'firing',
          labels: { cell: CELL, cause: 'uplink-loss' },
          startsAt: expect.stringMatching(/^2025-01-06T09:00:/),
          generatorURL: `${second.url}/cell/?id=${CELL}`,
        },
      ],
    });
    const example = new URL(body.alerts[0].annotations.example_call).searchParams.get('id');
    expect(JSON.stringify(await second.get(`calls/${example}`))).toContain(CELL);
    expect((await second.get('alerts')).alerts).toMatchObject([
      { id: alerts[0].id, state: 'open', acknowledged: { by: null } },
    ]);
  },
);

test('a webhook that is not a web address is refused without being repeated', async () => {
  const { status, stderr } = await runCellmos(['serve', '--webhook', 'hooks/secret']);
  expect(status).toBe(2);
  expect(stderr).toContain('--webhook must be a URL');
  expect(stderr).not.toContain('secret');
});
