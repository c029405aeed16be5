import { readFileSync } from 'node:fs';
import { describeWithShared, describeWithTools, sharedPath } from '@cellmos/testing';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { CHROMIUM, launchBrowser, visit } from './browser.ts';
import { chartDescription, dropFile, figure, panel, POLL, tableRows } from './screen.ts';
import { startServer } from './server.ts';

describeWithShared('the dashboard on real captures', () => {
  describeWithTools('in Chromium', [CHROMIUM], () => {
    let browser: Browser;
    beforeAll(async () => void (browser = await launchBrowser()));
    afterAll(() => browser?.close());

    async function open(capture: string, options = {}) {
      const server = await startServer(sharedPath('captures', capture));
      onTestFinished(server.stop);
      return { server, ...(await visit(browser, server.url, options)) };
    }

    it('leads from a dropped second of VoLTE to its cell and its call', async () => {
      const server = await startServer();
      onTestFinished(server.stop);
      const { page, problems } = await visit(browser, server.url);
      await page.getByText('Drop a capture on this page').waitFor();
      await dropFile(
        page,
        'notes.pcap',
        Buffer.from('This is no capture, whatever its name says.'),
      );
      await page.getByText('notes.pcap was not taken.').waitFor();
      expect(problems.splice(0)).toEqual([expect.stringContaining('400')]);
      await dropFile(
        page,
        'call.pcapng',
        readFileSync(sharedPath('captures', 'volte-open5gs-plain.pcapng')),
      );
      await page.getByRole('link', { name: 'Show its time range' }).click();
      await page.waitForURL(/from=/);
      expect(await figure(page, 'Set-up success')).toBe('100.00%');
      expect(await page.getByText('Synthetic').count()).toBe(0);
      await expect
        .poll(() => tableRows(panel(page, 'Worst cells')), POLL)
        .toMatchObject([{ Cell: '001-01-412', Calls: '1', 'Likely cause': 'None found' }]);

      await page.getByRole('link', { name: '001-01-412' }).click();
      const mobility = await tableRows(panel(page, 'Mobility'));
      const uplinkMos = await figure(page, 'Uplink MOS');
      expect(Number(uplinkMos)).toBeGreaterThan(4);
      expect(await figure(page, 'Downlink MOS')).toBe('No RTCP');
      expect(mobility.find((row) => row.Figure === 'Network MOS')).toMatchObject({
        Stationary: uplinkMos,
        Moving: 'None seen',
        Handover: 'None seen',
      });
      expect(await chartDescription(panel(page, 'Network MOS over time'))).toContain(
        'Downlink: not measured',
      );

      await panel(page, 'Worst calls').getByRole('table').getByRole('link').click();
      const streams = await tableRows(panel(page, 'Streams'));
      expect(streams.map((row) => row.Jitter).sort()).toEqual([
        '1.8 ms',
        '2.0 ms',
        '2.6 ms',
        '2.6 ms',
      ]);
      for (const stream of streams) {
        expect(stream).toMatchObject({ Codec: 'AMR-WB 23.85', Packets: '27', Loss: '0.00%' });
      }
      expect(await chartDescription(panel(page, 'Network MOS over time'))).toMatch(
        /Caller → callee: 4\.\d\d .* Callee → caller: 4\.\d\d/,
      );
      expect(problems).toEqual([]);
    });

    it('shows the streams of a capture with no SIP and no cells', async () => {
      const { page, problems } = await open('amr-nanobts-no-sip.pcap');
      expect(await figure(page, 'Set-up success')).toBe('No SIP');
      await page.getByRole('banner').getByText('amr-nanobts-no-sip.pcap').waitFor();
      await page.getByText('No cells in this range').waitFor();
      const table = panel(page, 'Streams without a call');
      const streams = await tableRows(table);
      expect(streams.map((row) => row.Packets).sort()).toEqual(['281', '281', '284', '294']);

      await table.getByRole('link').first().click();
      await panel(page, 'Details').waitFor();
      expect(await figure(page, 'Jitter')).toBe(streams[0]!.Jitter);
      expect(problems).toEqual([]);
    });

    it('gives a busy call no score, and its time in the chosen zone', async () => {
      const { page, problems } = await open('vonr-amarisoft-busy-486.pcap', {
        timezoneId: 'Asia/Seoul',
      });
      expect(await figure(page, 'Network MOS')).toBe('No media');
      const [local] = await tableRows(panel(page, 'Worst calls'));
      expect(local).toMatchObject({ Duration: 'Busy', 'Network MOS': 'No media' });

      await page.getByLabel('Time zone').selectOption('utc');
      await panel(page, 'Worst calls').getByRole('link', { name: /UTC$/ }).waitFor();
      const [utc] = await tableRows(panel(page, 'Worst calls'));
      expect(local!['Call started']).toMatch(/ UTC\+9$/);
      expect(Date.parse(local!['Call started']!)).toBe(Date.parse(utc!['Call started']!));
      expect(problems).toEqual([]);
    });

    it('says why an address shows nothing', async () => {
      const { page, server } = await open('volte-open5gs-plain.pcapng');
      for (const [path, message] of [
        ['/?from=2001-01-01T00:00:00Z&to=2001-01-02T00:00:00Z', 'The stored data runs from'],
        ['/?from=yesterday', 'ISO 8601'],
        ['/cell/?id=001-01-999', 'Not found'],
        ['/call/', 'This address names no call'],
        ['/cells/?search=<b>x</b>', 'has “<b>x</b>” in its id'],
        ['/nowhere/', 'No such page'],
      ]) {
        await page.goto(server.url + path);
        await page.locator('main').getByText(message!).waitFor();
      }
    });
  });
});
