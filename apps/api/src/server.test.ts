import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { openTemporaryStore, type Store } from '@cellmos/store';
import {
  SAMPLE_CELL,
  SAMPLE_START_US,
  sampleCall,
  sampleLink,
  sampleScore,
  sampleSide,
  sampleWindow,
} from '@cellmos/store/sample-rows';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type Api, type IngestStatus, startApi } from './index.ts';

const STREAM_ID = '[2001:db8::1]:4000>[2001:db8::2]:4002/0x1f';
const dashboardDir = mkdtempSync(join(tmpdir(), 'cellmos-test-'));
const logged: string[] = [];
let status: IngestStatus = { ingest: 'loading', sources: ['a.pcap'], warnings: ['cut short'] };
let store: Store;
let api: Api;

const request = (path: string) => fetch(api.url + path);
const get = async (path: string) => (await request(`/api/v1/${path}`)).json();

beforeAll(async () => {
  for (const file of ['index.html', 'cell/index.html', '404.html', '_next/static/a.js']) {
    mkdirSync(dirname(join(dashboardDir, file)), { recursive: true });
    writeFileSync(join(dashboardDir, file), file);
  }
  store = await openTemporaryStore();
  api = await startApi({
    store,
    version: '1.2.3',
    port: 0,
    dashboardDir,
    ingestStatus: () => status,
    log: { write: (line) => logged.push(line) },
  });
});

afterAll(async () => {
  await api.close();
  await store.close();
  rmSync(dashboardDir, { recursive: true });
});

describe('with nothing stored', () => {
  it('has no range, and no scores', async () => {
    expect(await get('status')).toEqual({
      version: '1.2.3',
      synthetic: false,
      data: null,
      backlogMs: 0,
      tileUrl: null,
      ...status,
    });
    expect(await get('overview')).toMatchObject({
      range: null,
      totals: { calls: 0, uplink: null, streams: null },
    });
    for (const list of ['cells', 'calls', 'streams', 'pairs']) {
      expect(await get(list)).toEqual({ range: null, total: 0, [list]: [] });
    }
  });
});

describe('with calls stored', () => {
  beforeAll(async () => {
    const bad = sampleScore({ lossCost: 40, mos: 2 });
    const callee = sampleSide({ identity: "sip:O'Brien%@ims", cells: ['001-01-9'] });
    store.writer.call(sampleCall());
    store.writer.window(sampleWindow(0, { score: bad, links: [sampleLink({ score: bad })] }));
    store.writer.call(sampleCall({ callKey: 'call-2', startUs: SAMPLE_START_US + 20e6, callee }));
    store.writer.window(
      sampleWindow(20, { streamId: 's2', callKey: 'call-2', faults: ['mute-gap'] }),
    );
    store.writer.window(sampleWindow(10, { streamId: STREAM_ID, callKey: null, links: [] }));
    await store.refresh();
  });

  const callKeys = async (query: string) =>
    (await get(`calls?${query}`)).calls.map((call: { callKey: string }) => call.callKey);

  it('leads from the overview to a cell to its worst call', async () => {
    const overview = await get('overview');
    expect(overview).toMatchObject({
      range: { fromUs: SAMPLE_START_US, toUs: SAMPLE_START_US + 25e6, bucketMs: 5000 },
      totals: { calls: 2, faultyCalls: 1, cells: 2, unattributedStreams: 1, downlink: null },
    });
    const cell = await get(`cells/${overview.worstCells[0].cell}`);
    expect(cell).toMatchObject({ calls: 2, uplink: { mos: 3, lossCost: 21 } });
    expect(await get(`calls/${cell.worstCalls[0].callKey}`)).toMatchObject({
      call: { callId: 'one@ims', codecs: ['AMR-WB'], quality: { mos: 2 } },
      streams: [{ ssrc: 0xfffffff0, modeKbps: 12.65 }],
      windows: [{ links: [{ cell: SAMPLE_CELL, networkCost: 41.5 }] }],
    });
  });

  it('sorts, filters and pages calls', async () => {
    expect(await callKeys('')).toEqual(['call-2', 'call-1']);
    expect(await callKeys('sort=worst')).toEqual(['call-1', 'call-2']);
    expect(await callKeys('limit=1&offset=1')).toEqual(['call-1']);
    for (const filter of ['cell=001-01-9', 'fault=mute-gap', "search=o'brien%25"]) {
      expect(await callKeys(filter)).toEqual(['call-2']);
    }
    expect(await callKeys('from=2019-03-01T19:00:15%2B09:00')).toEqual(['call-2']);
    expect(await callKeys(`to=${SAMPLE_START_US + 5e6}`)).toEqual(['call-1']);
  });

  it('sorts and searches cells', async () => {
    for (const query of [
      'sort=busiest',
      'sort=uplink-loss',
      'sort=cell&reverse=true',
      'search=257',
    ]) {
      expect((await get(`cells?${query}`)).cells[0].cell).toBe(SAMPLE_CELL);
    }
    for (const query of ['sort=cell', 'sort=busiest&reverse=true', 'ids=001-01-9,other']) {
      expect((await get(`cells?${query}`)).cells[0]).toMatchObject({
        cell: '001-01-9',
        uplink: null,
      });
    }
    expect(await get("cells?search='")).toMatchObject({ total: 0 });
  });

  it('answers for a known cell that has no media in the range', async () => {
    for (const path of [
      `${SAMPLE_CELL}?from=2020-01-01T00:00:00Z`,
      `001-01-9?to=${SAMPLE_START_US + 5e6}`,
    ]) {
      expect(await get(`cells/${path}`)).toMatchObject({ calls: 0, uplink: null, trend: [] });
    }
  });

  it('answers for the map, mobility and capture loss', async () => {
    expect((await get('map')).cells).toEqual([[SAMPLE_CELL, 22.5, false]]);
    expect((await get('mobility')).mobility).toMatchObject({
      stationary: { both: { speechMs: 10_000 } },
      handover: { both: null },
    });
    expect((await get('capture-loss')).probes).toEqual([
      { probeId: 'a', expected: 750, captureLost: 0, percent: 0 },
    ]);
  });

  it('shows a stream that no call claims', async () => {
    expect(await get('streams')).toMatchObject({ total: 1, streams: [{ streamId: STREAM_ID }] });
    expect(await get(`streams/${encodeURIComponent(STREAM_ID)}`)).toMatchObject({
      stream: { mos: 4 },
      windows: [{ packets: 250 }],
    });
  });

  it.each([
    ['overview?from=yesterday', 400, /^from: expected microseconds/],
    ['overview?from=2019-03-01T10:00:00', 400, /with a zone/],
    ['overview?from=9&to=3', 400, /earlier than to/],
    ['calls?limit=5000', 400, /^limit: /],
    ['cells?sort=best', 400, /^sort: .*worst/],
    ['cells/%zz', 400, /not a valid url/],
    ['cells/', 404, /./],
    ['cells/1-2-3', 404, /cell 1-2-3/],
    ['calls/nobody', 404, /key nobody/],
    ['streams/s2', 404, /no unclaimed stream/],
    ['nothing', 404, /openapi.json/],
  ])('refuses %s', async (path, code, message) => {
    const response = await request(`/api/v1/${path}`);
    expect(response.status).toBe(code);
    expect((await response.json()).error.message).toMatch(message);
  });

  it('counts rows and requests in its metrics', async () => {
    const text = await (await request('/metrics')).text();
    expect(text).toContain('cellmos_store_rows_written_total{kind="windows"} 3');
    expect(text).toContain('route="/api/v1/cells/:cell",status="200"');
  });
});

it('describes its routes and their parameters', async () => {
  const { paths } = await get('openapi.json');
  expect(Object.keys(paths)).toEqual(expect.arrayContaining(['/api/v1/pairs', '/api/v1/map']));
  expect(paths['/api/v1/cells/{cell}'].get.parameters).toMatchObject([
    { name: 'from', required: false },
    { name: 'to' },
    { name: 'cell', in: 'path' },
  ]);
});

it.each([
  ['/', 200, 'index.html', 'no-cache'],
  ['/cell/?id=1', 200, 'cell/index.html', 'no-cache'],
  ['/cell?id=1', 200, 'cell/index.html', 'no-cache'],
  ['/_next/static/a.js', 200, '_next/static/a.js', 'immutable'],
  ['/nowhere', 404, '404.html', 'no-cache'],
])('serves the dashboard at %s', async (path, code, file, caching) => {
  const response = await request(path);
  expect([response.status, await response.text()]).toEqual([code, file]);
  expect(response.headers.get('cache-control')).toContain(caching);
});

it('listens on loopback, and names a port that is taken', async () => {
  const { hostname, port } = new URL(api.url);
  expect(hostname).toBe('127.0.0.1');
  await expect(startApi({ store, version: '1', port: Number(port) })).rejects.toThrow(
    `port ${port} on 127.0.0.1 is already in use`,
  );
});

it('is unhealthy when the store or ingest fails, and logs the cause', async () => {
  expect((await request('/healthz')).status).toBe(200);
  await store.database.run('DETACH TABLE extent');
  expect((await request('/healthz')).status).toBe(503);
  expect((await get('overview')).error).toEqual({
    code: 'internal',
    message: expect.not.stringContaining('extent'),
  });
  expect(logged.join()).toContain('extent');
  await store.database.run('ATTACH TABLE extent');
  status = { ...status, ingest: 'failed' };
  expect((await request('/healthz')).status).toBe(503);
});
