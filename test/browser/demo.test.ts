import type {
  CallResponse,
  CallsResponse,
  OverviewResponse,
  StatusResponse,
} from '@cellmos/api/contract';
import { DEMO_FAULTS } from '@cellmos/simulator';
import { describeWithTools } from '@cellmos/testing';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { CHROMIUM, launchBrowser, visit } from './browser.ts';
import { chartDescription, figure, panel, POLL, tableRows } from './screen.ts';
import { startServer, type Server } from './server.ts';

const planted = (kind: string) => DEMO_FAULTS.find((fault) => fault.kind === kind)!.cells[0]!;

describeWithTools('the dashboard on the demo', [CHROMIUM], () => {
  let server: Server;
  let browser: Browser;
  /** A range that live traffic no longer changes. */
  let settled: string;

  beforeAll(async () => {
    [server, browser] = [await startServer('--demo'), await launchBrowser()];
    const { data } = await server.get<StatusResponse>('status');
    settled = `from=${data!.fromUs}&to=${data!.fromUs + 20 * 60e6}`;
  });

  afterAll(async () => {
    await browser?.close();
    await server?.stop();
  });

  it('leads from the overview to the cell with a weak uplink, and to its worst call', async () => {
    const { page, problems } = await visit(browser, `${server.url}/?${settled}`);
    const { totals } = await server.get<OverviewResponse>(`overview?${settled}`);
    await page.getByText('Synthetic traffic').waitFor();
    expect(await figure(page, 'Calls')).toBe(totals.calls.toLocaleString('en'));
    expect(await figure(page, 'Uplink MOS')).toBe(totals.uplink!.mosNetwork!.toFixed(2));
    expect(await figure(page, 'Downlink MOS')).toBe(totals.downlink!.mosNetwork!.toFixed(2));
    expect(await chartDescription(panel(page, 'Network MOS over time'))).toMatch(
      /Uplink: \d\.\d\d to \d\.\d\d\. Downlink: \d\.\d\d to/,
    );

    const worst = (await tableRows(panel(page, 'Worst cells'))).slice(0, 3);
    const weak = worst.find((row) => row.Cell === planted('weak-uplink'))!;
    const congested = worst.find((row) => row.Cell === planted('congested-downlink'))!;
    expect(parseFloat(weak['Uplink Loss']!)).toBeGreaterThan(5);
    expect(parseFloat(weak['Downlink Loss']!)).toBeLessThan(2);
    expect(parseFloat(congested['Downlink Loss']!)).toBeGreaterThan(4);
    expect(parseFloat(congested['Uplink Loss']!)).toBeLessThan(2);
    expect(weak['R lost']).toMatch(/Poor|Bad/);

    await page.getByRole('link', { name: planted('weak-uplink') }).click();
    const mobility = await tableRows(panel(page, 'Mobility'));
    expect(await figure(page, 'Uplink MOS')).toBe(weak['Uplink MOS']);
    expect(mobility.find((row) => row.Figure === 'Network MOS')).toMatchObject({
      Stationary: expect.stringMatching(/^\d\.\d\d$/),
      Moving: expect.stringMatching(/^\d\.\d\d$/),
      Handover: expect.stringMatching(/^\d\.\d\d$/),
    });
    const costs = await tableRows(panel(page, 'What cost the R points'));
    const lossCost = costs.find((row) => row.Cause === 'Loss')!;
    expect(Number(lossCost.Uplink)).toBeGreaterThan(3 * Number(lossCost.Downlink));

    await panel(page, 'Worst calls').getByRole('table').getByRole('link').first().click();
    const shown = await tableRows(panel(page, 'Streams'));
    const callKey = new URL(page.url()).searchParams.get('id');
    const { call, streams } = await server.get<CallResponse>(`calls/${callKey}`);
    expect([...call.caller.cells, ...call.callee.cells]).toContain(planted('weak-uplink'));
    expect(await figure(page, 'Network MOS')).toBe(call.quality!.mosNetwork!.toFixed(2));
    expect(shown.map((row) => row.Packets)).toEqual(
      streams.map((s) => s.packets.toLocaleString('en')),
    );
    expect(problems).toEqual([]);
  });

  it('does not call a cell with one-way audio good', async () => {
    const { page } = await visit(browser, `${server.url}/cells/?${settled}`);
    const cells = await tableRows(page.locator('main'));
    const silent = cells.filter((row) => row['R lost']!.startsWith('Silent'));
    expect(silent.map((row) => row.Cell)).toContain(planted('one-way-audio'));
    expect(silent.length).toBeLessThan(cells.length / 4);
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
    expect(changes.map((row) => row.To).sort()).toEqual(call.handovers.map(({ to }) => to).sort());
    const chart = panel(page, 'Network MOS over time');
    expect(await chartDescription(chart)).toMatch(/Caller → callee: \d.* Callee → caller: \d/);
    expect(await chart.locator('svg text').allTextContents()).toEqual(
      expect.arrayContaining(['#1', '#2']),
    );
    expect(problems).toEqual([]);
  });

  it('keeps sorting, filters and the range in the address, and works by keyboard', async () => {
    const { page, problems } = await visit(browser, `${server.url}/cells/`);
    const cells = async () => (await tableRows(page.locator('main'))).map((row) => row.Cell);
    await page.getByRole('button', { name: 'Cell', exact: true }).press('Enter');
    await page.getByLabel('Time range').selectOption('1h');
    await page.getByRole('searchbox').pressSequentially('10521');
    await page.waitForURL(/\?sort=cell&last=1h&search=10521$/);
    await page.reload();
    expect(await cells()).toEqual(['001-01-105217', '001-01-105218', '001-01-105219']);
    expect(await page.getByRole('searchbox').inputValue()).toBe('10521');

    await page.getByRole('link', { name: 'Calls', exact: true }).press('Enter');
    await page.getByLabel('Fault').selectOption('one-way-audio');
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

  it('refreshes by itself, and looks stale once the server is gone', async () => {
    const { page } = await visit(browser, server.url);
    const calls = await figure(page, 'Calls');
    await expect.poll(() => figure(page, 'Calls'), POLL).not.toBe(calls);

    await server.stop();
    await page.getByText('Disconnected').waitFor();
    await page.getByText('Out of date.').first().waitFor();
    expect(await figure(page, 'Uplink MOS')).toMatch(/^\d\.\d\d$/);
  });
});
