import { readFile } from 'node:fs/promises';
import type {
  CallResponse,
  CallsResponse,
  OverviewResponse,
  StatusResponse,
} from '@cellmos/api/contract';
import { DEMO_CELLS, DEMO_FAULTS } from '@cellmos/simulator';
import { describeWithTools } from '@cellmos/testing';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { seriousFindings, settle } from './accessibility.ts';
import { CHROMIUM, launchBrowser, visit } from './browser.ts';
import { planningTests } from './planning.ts';
import { replayTests } from './replay.ts';
import { chartDescription, figure, panel, POLL, tableRows } from './screen.ts';
import { startServer, type Server } from './server.ts';

const planted = (kind: string) => DEMO_FAULTS.find((fault) => fault.kind === kind)!.cells[0]!;
const nameOf = (id: string) => DEMO_CELLS.find(({ cell }) => cell === id)!.name;

describeWithTools('the dashboard on the demo', [CHROMIUM], () => {
  let server: Server;
  let browser: Browser;
  /** A range that live traffic no longer changes. */
  let settled: string;

  beforeAll(async () => {
    [server, browser] = [await startServer('--demo'), await launchBrowser()];
    const { data } = await server.get<StatusResponse>('status');
    settled = `from=${data!.fromUs + 10 * 60e6}&to=${data!.fromUs + 20 * 60e6}`;
  });

  afterAll(async () => {
    await browser?.close();
    await server?.stop();
  });

  it.each([
    ['weak-uplink', 'Uplink loss'],
    ['congested-downlink', 'Downlink loss'],
    ['bad-neighbour', 'Handover'],
    ['one-way-audio', 'One-way audio'],
  ])('leads from the overview to the %s fault and a call that shows it', async (kind, cause) => {
    const { page, problems } = await visit(browser, server.url);
    const { cells } = DEMO_FAULTS.find((fault) => fault.kind === kind)!;
    const names = cells.map(nameOf);
    const worst = panel(page, 'Worst cells');
    await worst.getByRole('link', { name: names[0] }).first().waitFor();
    const degraded = (await tableRows(worst)).filter((row) => row['Likely cause'] !== 'None found');
    const row = degraded.find(({ Cell }) => names.includes(Cell!))!;
    expect(row['Likely cause']).toContain(cause);
    for (const name of names) expect(row.Cell + row['Likely cause']!).toContain(name);

    await worst.getByRole('rowheader').getByRole('link', { name: row.Cell }).click();
    const finding = panel(page, 'Likely cause').getByRole('article').first();
    expect(await finding.innerText()).toMatch(new RegExp(`^${cause}.*confidence.*What to do`, 's'));

    await finding.getByRole('link', { name: 'Example call' }).click();
    await panel(page, 'SIP ladder')
      .getByText(/^INVITE/)
      .first()
      .waitFor();
    const callKey = new URL(page.url()).searchParams.get('id');
    const { call } = await server.get<CallResponse>(`calls/${callKey}`);
    expect([...call.caller.cells, ...call.callee.cells]).toEqual(
      expect.arrayContaining([...cells]),
    );
    if (kind === 'one-way-audio') await page.getByText('Audio was missing').waitFor();
    expect(problems).toEqual([]);
  });

  it('shows the figures of the API, against the previous period', async () => {
    const { page } = await visit(browser, `${server.url}/?${settled}`);
    const { totals, previous } = await server.get<OverviewResponse>(`overview?${settled}`);
    await page.getByText('Synthetic traffic').waitFor();
    expect(await figure(page, 'Network MOS')).toBe(totals.streams!.mosNetwork!.toFixed(2));
    expect(await figure(page, 'Set-up success')).toBe(`${totals.setupSuccessPercent!.toFixed(2)}%`);
    expect(await figure(page, 'One-way audio')).toBe(`${totals.oneWayPercent!.toFixed(2)}%`);
    await page
      .getByText(`was ${previous!.streams!.impairedPercent!.toFixed(2)}%`)
      .first()
      .waitFor();
    expect(await chartDescription(panel(page, 'Network MOS over time'))).toMatch(
      /Uplink: \d\.\d\d to \d\.\d\d\. Downlink: \d\.\d\d to/,
    );
    expect(await tableRows(panel(page, 'Probe health'))).toMatchObject([{ State: 'Live' }]);
  });

  it("breaks a cell's quality down, and downloads its report", async () => {
    const { page } = await visit(
      browser,
      `${server.url}/cell/?id=${planted('weak-uplink')}&${settled}`,
    );
    const costs = await tableRows(panel(page, 'What cost the R points'));
    const lossCost = costs.find((row) => row.Cause === 'Loss')!;
    expect(Number(lossCost.Uplink)).toBeGreaterThan(3 * Number(lossCost.Downlink));
    expect(await chartDescription(panel(page, 'MOS distribution'))).toMatch(/Uplink: .*% at 2\./);
    await panel(page, 'MOS distribution').locator('svg').getByText('Downlink').waitFor();
    expect((await tableRows(panel(page, 'Codec mix')))[0]!.Share).toMatch(/^\d+%$/);
    await panel(page, 'Hour by day')
      .getByRole('link', { name: /Poor|Bad/ })
      .first()
      .waitFor();

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: 'Report' }).click(),
    ]);
    expect(download.suggestedFilename()).toMatch(/\.html$/);
    expect(await readFile(await download.path(), 'utf8')).toContain(planted('weak-uplink'));
  });

  it('puts the bad neighbour pair first', async () => {
    const { page } = await visit(browser, `${server.url}/mobility/?last=all`);
    const pair = DEMO_FAULTS.find((fault) => fault.kind === 'bad-neighbour')!;
    const [first] = await tableRows(panel(page, 'Neighbour pairs'));
    expect([first!.From, first!.To]).toEqual([
      expect.stringContaining(pair.from),
      expect.stringContaining(pair.to),
    ]);
  });

  const demo = () => ({ server, browser, settled, cell: planted('weak-uplink') });
  replayTests(demo);
  planningTests(demo);

  it('offers a viewer no acknowledgement', async () => {
    const { page } = await visit(browser, `${server.url}/sources/`);
    // This server has no tokens. access.test.ts has a real viewer, but no alerts.
    const user = { name: 'wall', role: 'viewer', via: 'proxy' };
    await page.route('**/session?*', (route) => route.fulfill({ json: { required: true, user } }));
    await page.goto(`${server.url}/alerts/`);
    await page.getByText('Not acknowledged').first().waitFor();
    await page.getByTitle('Signed in as wall').click();
    await page.getByText('by single sign-on').waitFor();
    expect(await page.getByRole('button', { name: /Acknowledge|Sign out/ }).count()).toBe(0);
  });

  it('keeps an acknowledgement', async () => {
    const { page } = await visit(browser, `${server.url}/alerts/?cell=${planted('weak-uplink')}`);
    await page.getByRole('button', { name: 'Acknowledge' }).first().press('Enter');
    await page.getByText('Acknowledged').waitFor();
    await page.reload();
    expect((await tableRows(page.locator('main')))[0]).toMatchObject({
      Cause: 'Uplink loss',
      Handling: 'Acknowledged',
    });
  });

  it('fits the wall screen without scrolling', async () => {
    const { page } = await visit(browser, `${server.url}/wall/`, {
      viewport: { width: 1920, height: 1080 },
    });
    await panel(page, 'Worst cells').getByRole('table').waitFor();
    await page.locator('.map canvas[width]').waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(1080);
  });

  it('has no serious axe finding on any page, in either theme', async () => {
    const { calls } = await server.get<CallsResponse>(
      `calls?${settled}&fault=one-way-audio&limit=1`,
    );
    const { page } = await visit(browser, `${server.url}/sources/`);
    const findings: string[] = [];
    for (const path of [
      ...['', 'wall/', 'alerts/', 'map/', 'cells/', 'mobility/', 'reports/', 'sources/'],
      ...['calls/?fault=one-way-audio', 'predict/', 'sleep/'],
      `cell/?id=${planted('weak-uplink')}`,
      `call/?id=${calls[0]!.callKey}`,
    ]) {
      await page.goto(`${server.url}/${path}`);
      await settle(page);
      findings.push(...(await seriousFindings(page)).map((text) => `/${path} ${text}`));
      await page.getByRole('button', { name: /theme$/ }).click();
      findings.push(
        ...(await seriousFindings(page, 'color-contrast')).map((text) => `/${path} ${text}`),
      );
    }
    expect(findings).toEqual([]);
  });

  it("marks a moving call's cell changes on its chart", async () => {
    const { calls } = await server.get<CallsResponse>(`calls?${settled}&limit=200`);
    // Changes that are close together would share a label.
    const call = calls.find(
      ({ startUs, endUs, faults, handovers: [first, second, third] }) =>
        endUs &&
        first &&
        second &&
        !third &&
        faults.length === 0 &&
        Math.abs(second.atUs - first.atUs) > (endUs - startUs) / 10,
    )!;
    const { page, problems } = await visit(browser, `${server.url}/call/?id=${call.callKey}`);
    const changes = await tableRows(panel(page, 'Cell changes'));
    expect(changes.map((row) => row.To!.split(' ').at(-1)).sort()).toEqual(
      call.handovers.map(({ to }) => to).sort(),
    );
    const chart = panel(page, 'Network MOS over time');
    expect(await chartDescription(chart)).toMatch(/Caller → callee: \d.* Callee → caller: \d/);
    expect(await chart.locator('svg text').allTextContents()).toEqual(
      expect.arrayContaining(['#1', '#2']),
    );
    expect(problems).toEqual([]);
  });

  it('keeps sorting, filters and the range in the address, and works by keyboard', async () => {
    const { page, problems } = await visit(browser, `${server.url}/cells/`);
    const cells = async () =>
      (await tableRows(page.locator('main'))).map((row) => row.Cell!.split(' ')[0]);
    await page.getByRole('button', { name: 'Cell', exact: true }).press('Enter');
    await page.locator('[aria-sort=ascending]').getByRole('button').press('Enter');
    await page.getByLabel('Time range').selectOption('1h');
    await page.getByRole('searchbox').pressSequentially('harbour-');
    await page.waitForURL(/\?sort=cell&reverse=true&last=1h&search=harbour-$/);
    await page.reload();
    await expect.poll(cells, POLL).toEqual(['Harbour-3', 'Harbour-2', 'Harbour-1']);
    expect(await page.getByRole('searchbox').inputValue()).toBe('harbour-');

    await page.getByRole('link', { name: 'Calls', exact: true }).press('Enter');
    await page.getByLabel('Fault', { exact: true }).selectOption('one-way-audio');
    await page.waitForURL(/\/calls\/\?last=1h&fault=one-way-audio$/);
    const faults = async () =>
      (await tableRows(panel(page, /^\d+ calls$/))).map((row) =>
        row.Faults!.includes('One-way audio'),
      );
    await expect.poll(async () => new Set(await faults()), POLL).toEqual(new Set([true]));
    expect(problems).toEqual([]);
  });

  it('follows the system theme, then remembers a chosen one', async () => {
    const { page } = await visit(browser, server.url, { colorScheme: 'dark' });
    const scheme = () => page.evaluate(() => getComputedStyle(document.body).colorScheme);
    expect(await scheme()).toBe('dark');
    await page.getByRole('button', { name: 'Light theme' }).click();
    await page.reload();
    expect(await scheme()).toBe('light');
  });

  it('refreshes by itself', async () => {
    const { page } = await visit(browser, `${server.url}/calls/`);
    const newest = async () => (await tableRows(panel(page, /calls$/)))[0]!['Call started'];
    const first = await newest();
    await expect.poll(newest, POLL).not.toBe(first);
  });
});
