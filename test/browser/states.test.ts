// What the demo and the captures cannot show, on rows made for the purpose.
import { fileURLToPath } from 'node:url';
import { type Api, type IngestStatus, startApi } from '@cellmos/api';
import { openTemporaryStore, type Store } from '@cellmos/store';
import {
  sampleCall,
  sampleLink,
  sampleScore,
  sampleSide,
  sampleWindow,
} from '@cellmos/store/sample-rows';
import { describeWithTools } from '@cellmos/testing';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { seriousFindings } from './accessibility.ts';
import { CHROMIUM, launchBrowser, visit } from './browser.ts';
import { dropFile, figure, panel, tableRows } from './screen.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
const IDLE: IngestStatus = { ingest: 'idle', sources: [], warnings: [] };

describeWithTools('the dashboard on prepared rows', [CHROMIUM], () => {
  let [store, api, browser] = [] as unknown as [Store, Api, Browser];
  let status = IDLE;

  const serve = (tileUrl?: string) =>
    startApi({
      store,
      version: '1',
      port: 0,
      tileUrl,
      dashboardDir: fileURLToPath(new URL('../../apps/dashboard/out', import.meta.url)),
      ingestStatus: () => status,
    });

  beforeAll(async () => {
    store = await openTemporaryStore();
    const { writer } = store;
    const links = [sampleLink({ score: sampleScore({ lossCost: 30 }) })];
    writer.call(sampleCall());
    writer.window(sampleWindow(0, { probeId: 'edge', packets: 245, lost: 5, links }));
    writer.window(sampleWindow(0, { probeId: 'core', packets: 225, lost: 25, links }));
    const hidden = [sampleLink({ cell: null, baseStation: '10.0.0.1' })];
    writer.window(sampleWindow(0, { streamId: 'other', callKey: null, links: hidden }));
    const caller = sampleSide({ cells: ['001-01-999'] });
    writer.call(sampleCall({ callKey: 'failed', outcome: 'failed', answerUs: null, caller }));
    await store.refresh();
    [api, browser] = [await serve(), await launchBrowser()];
  });

  afterAll(async () => {
    await browser?.close();
    await api?.close();
    await store?.close();
  });

  it('blames the segment between two probes', async () => {
    const { page } = await visit(browser, `${api.url}/call/?id=call-1`);
    expect(await tableRows(panel(page, 'Loss at each probe'))).toMatchObject([
      { Probe: 'edge', Loss: '2.00%', 'Where it was lost': '2.00% before edge' },
      { Probe: 'core', Loss: '10.00%', 'Where it was lost': '8.00% between edge and core' },
    ]);
  });

  it('lists a base station as such, and a cell with signalling alone', async () => {
    const { page } = await visit(browser, `${api.url}/cells/`);
    expect(await tableRows(page.locator('main'))).toMatchObject([
      { Cell: '001-01-257' },
      { Cell: 'Base station 10.0.0.1 Unknown cell', 'Uplink MOS': '3.75' },
      { Cell: '001-01-999', 'Set-up': '0.00%', 'Uplink MOS': 'No media' },
    ]);
    await page.getByRole('link', { name: 'Base station' }).click();
    await page.getByText('known only by the base station').waitFor();
    expect(await figure(page, 'Uplink MOS')).toBe('3.75');
  });

  it('maps 20,000 dropped cells with no tiles, and opens the one that is clicked', async () => {
    const { page, problems } = await visit(browser, `${api.url}/map/`);
    await page.getByText('No cell has a position').waitFor();
    const rows = Array.from({ length: 20_000 }, (_, at) => {
      const [latitude, longitude] = [50 + Math.floor(at / 200) / 100, 8 + (at % 200) / 100];
      return `001-01-${at + 1},${at + 1 === 257 ? MARKUP : `Cell ${at}`},${latitude},${longitude}`;
    });
    await dropFile(
      page,
      'cells.csv',
      Buffer.from(['cell,name,latitude,longitude', ...rows].join('\n')),
    );
    await page.getByText('20,000 cells imported').waitFor();
    await page.getByText('No score 19,999').waitFor();

    // The map opens on the cells that have traffic, so the only one is in the middle.
    const map = page.getByRole('group', { name: 'Map of cells' });
    await page.locator('.map canvas[width]').waitFor();
    await map.hover();
    expect(await page.getByRole('tooltip').innerText()).toContain(MARKUP);
    await map.press('-');
    await page.waitForURL(/at=50\.01/);
    await map.click();
    await page.getByRole('heading', { name: `Cell ${MARKUP}` }).waitFor();
    expect(problems).toEqual([]);
  });

  it('asks for tiles when it is given a tile server', async () => {
    const tiled = await serve('/tiles/{z}/{x}/{y}.png');
    onTestFinished(() => tiled.close());
    const { page } = await visit(browser, `${tiled.url}/cells/`);
    await Promise.all([
      page.waitForRequest(/\/tiles\/\d+\/\d+\/\d+\.png$/),
      page.getByRole('link', { name: 'Map', exact: true }).click(),
    ]);
  });

  it('stops passing for live when traffic ceases, and when ingest fails', async () => {
    onTestFinished(() => void (status = IDLE));
    status = { ...IDLE, ingest: 'live' };
    const { page } = await visit(browser, `${api.url}/mobility/`);
    const feed = page.getByRole('banner').getByRole('status');
    await feed.getByText('Live').waitFor();
    await page.clock.setSystemTime(Date.now() + 120_000);
    await feed.getByText('No new traffic for 2 min').waitFor();
    await page.getByText('The newest data is from 2019-03-01 10:00:05 UTC').waitFor();

    status = { ...IDLE, ingest: 'failed', warnings: ['a.pcap is damaged at byte 96'] };
    await feed.getByText('Ingest stopped').waitFor();
    await page.getByText('damaged at byte 96').waitFor();
    await page.getByText('These figures are not current.').waitFor();
    expect(await seriousFindings(page)).toEqual([]);
  });

  it('says when the rollups have fallen behind', async () => {
    await store.database.run("INSERT INTO changes (id, storedAt) SELECT 'late', now() - 300");
    onTestFinished(() => store.refresh());
    const { page } = await visit(browser, `${api.url}/mobility/`);
    await page.getByText(/The server is 5 min.* behind/).waitFor();
  });

  it('looks stale once the server is gone', async () => {
    const brief = await serve();
    const { page } = await visit(browser, `${brief.url}/cell/?id=001-01-257`);
    expect(await figure(page, 'Uplink MOS')).toBe('3.75');
    await brief.close();
    await page.getByText('Disconnected').waitFor();
    await page.getByText('Out of date.').first().waitFor();
    expect(await figure(page, 'Uplink MOS')).toBe('3.75');
  });
});
