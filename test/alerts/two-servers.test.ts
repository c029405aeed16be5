import { startApi } from '@cellmos/api';
import { openTemporaryStore } from '@cellmos/store';
import { SAMPLE_CELL, sampleLink, sampleWindow } from '@cellmos/store/sample-rows';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startReceiver } from './receiver.ts';

const PATIENCE = { timeout: 60_000, interval: 100 };

test('two servers send each notice once, and one takes over', { timeout: 180_000 }, async () => {
  const store = await openTemporaryStore();
  const receiver = await startReceiver([500]);
  const options = { store, version: '0', port: 0, webhookUrl: receiver.url, log: { write() {} } };
  const apis = await Promise.all([startApi(options), startApi(options)]);
  onTestFinished(async () => {
    await Promise.all(apis.map((api) => api.close()));
    await store.close();
    receiver.close();
  });
  async function traffic(fromMinute, toMinute, lost) {
    for (let at = fromMinute * 60; at < toMinute * 60; at += 15) {
      const call = { callKey: `call-${at}`, streamId: `stream-${at}` };
      store.writer.window(sampleWindow(at, { ...call, links: [sampleLink({ lost })] }));
    }
    await store.writer.flush();
  }

  // A probe whose clock is decades ahead must not end the alerts for everyone else.
  store.writer.window(sampleWindow(60 * 365 * 86_400));
  await traffic(0, 4, 20);
  await vi.waitUntil(() => receiver.accepted.length > 0, PATIENCE);
  const leader = apis.find((api) => api.url === receiver.accepted[0].body.externalURL);
  const follower = apis.find((api) => api !== leader);
  await leader.close();

  await traffic(4, 16, 0);
  await vi.waitUntil(() => receiver.accepted.at(-1).body.status === 'resolved', PATIENCE);
  const [firing, resolved, ...others] = receiver.accepted.map(({ body }) => body);
  expect(others).toEqual([]);
  expect(receiver.attempts).toBe(3);
  expect(resolved.externalURL).toBe(follower.url);
  expect(resolved.alerts[0].labels).toEqual(firing.alerts[0].labels);
  expect(resolved.alerts[0].fingerprint).toBe(firing.alerts[0].fingerprint);

  const list = async (query) => (await fetch(`${follower.url}/api/v1/alerts?${query}`)).json();
  expect(await list(`cell=${SAMPLE_CELL}`)).toMatchObject({
    open: 0,
    alerts: [{ state: 'resolved', resolution: 'recovered' }],
  });
  expect((await list('state=open')).alerts).toEqual([]);
  expect((await list('cell=001-01-1')).total).toBe(0);
});
