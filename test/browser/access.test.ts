// One built server that needs tokens, and holds pseudonyms, a lone stream and bare counters.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CallsResponse } from '@cellmos/api/contract';
import { pcap } from '@cellmos/simulator';
import { describeWithTools, runCellmos, scratchFolder } from '@cellmos/testing';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { dialog, send, UP, voice } from '../pipeline/scene.ts';
import { seriousFindings, settle } from './accessibility.ts';
import { CHROMIUM, launchBrowser, visit } from './browser.ts';
import { dropFile, figure, panel, POLL, scrollToEnd, tableRows } from './screen.ts';
import { startLockedServer, type Server } from './server.ts';

const CALLERS = {
  korea: 'sip:+821055501234@ims.example',
  britain: 'tel:+447055501234',
  named: 'sip:Alice@ims.example',
};

describe('a server with tokens and pseudonyms', () => {
  const folder = scratchFolder();
  const tokens = { admin: '', viewer: '' };
  let server: Server;

  beforeAll(async () => {
    const [capture, tokenFile] = [join(folder, 'calls.pcap'), join(folder, 'tokens')];
    const calls = Object.entries(CALLERS).flatMap(([callId, from], index) =>
      dialog({ callId, from }, undefined, index * 2000),
    );
    const lone = { ...UP, src: '198.18.0.9', dst: '192.0.2.9' };
    const packets = voice(400, { ms: 7000 }).filter((_, index) => index % 50 !== 25);
    writeFileSync(capture, pcap([...calls, ...send(lone, packets)]));
    for (const role of ['admin', 'viewer'] as const) {
      const add = ['token', 'add', `noc-${role}`, '--role', role, '--token-file', tokenFile];
      tokens[role] = runCellmos(add).stdout.trim();
    }
    server = await startLockedServer(tokens.admin, capture, '--token-file', tokenFile);
  });
  afterAll(() => server?.stop());

  it.each([
    ['the number as it was signalled, and no other', '+82 10-5550-1234', ['korea']],
    ['every number with the same ending, failing that', '010 5550 1234', ['britain', 'korea']],
    ['a URI', 'alice@IMS.example', ['named']],
    ['part of a Call-ID', 'brit', ['britain']],
    ['nothing for part of a number', '5550', []],
  ])('finds %s', async (_, text, callIds) => {
    const { calls } = await server.get<CallsResponse>(`calls?search=${encodeURIComponent(text)}`);
    expect(calls.map(({ callId }) => callId).sort()).toEqual(callIds);
  });

  describeWithTools('in Chromium', [CHROMIUM], () => {
    let browser: Browser;
    beforeAll(async () => void (browser = await launchBrowser()));
    afterAll(() => browser?.close());

    async function signIn(page: Page, token: string) {
      await page.getByLabel('Access token').fill(token);
      await page.keyboard.press('Enter');
    }

    async function openAs(role: keyof typeof tokens, path: string) {
      const opened = await visit(browser, `${server.url}/sign-in/?next=${path}`);
      await signIn(opened.page, tokens[role]);
      await opened.page.getByRole('banner').getByTitle(`Signed in as noc-${role}`).waitFor();
      return opened;
    }

    it('asks for a token, returns to the search, and signs out', async () => {
      const url = `${server.url}/calls/?search=%2B821055501234`;
      const { page, problems } = await visit(browser, url);
      await signIn(page, 'not-a-token');
      await page.getByText('That token is not known.').waitFor();
      expect(await seriousFindings(page)).toEqual([]);
      await signIn(page, ` ${tokens.viewer} `);
      expect(await tableRows(panel(page, '1 call'))).toMatchObject([
        { Caller: expect.stringMatching(/^anon-[0-9a-f]{8}$/) },
      ]);
      expect(page.url()).toBe(url);
      expect(await page.getByText('are pseudonyms').count()).toBe(1);

      await page.getByTitle('Signed in as noc-viewer').click();
      await page.getByText('with the viewer role').waitFor();
      await page.getByRole('button', { name: 'Sign out' }).click();
      await page.getByLabel('Access token').waitFor();
      await page.goto(`${server.url}/cells/`);
      await page.getByLabel('Access token').waitFor();
      expect(problems.filter((text) => !text.includes('status of 401'))).toEqual([]);
    });

    it('tells a viewer why there is no upload, and offers it to an admin', async () => {
      const { page, problems } = await openAs('viewer', '/sources/');
      await page.getByText('take the admin role').waitFor();
      expect(await page.locator('input[type=file]').count()).toBe(0);
      await dropFile(page, 'cells.csv', Buffer.from('cell\n001-01-1'));
      await page.getByText(/cells.csv was not taken.*admin role/).waitFor();
      expect(problems).toEqual([]);

      const admin = await openAs('admin', '/sources/');
      await dropFile(admin.page, 'cells.csv', Buffer.from('cell\n001-01-1'));
      await admin.page.getByText('1 cell imported').waitFor();
    });

    it('replays a stream that no call claims, for a viewer', async () => {
      const { page, problems } = await openAs('viewer', '/calls/');
      await panel(page, 'Streams without a call').getByRole('link', { name: /0\.9:/ }).click();
      await panel(page, 'Details').waitFor();
      await scrollToEnd(page);
      expect(await tableRows(panel(page, 'Buffer what-if'))).toHaveLength(9);
      expect(await figure(page, 'Speech lost or discarded')).toBe('2.00%');
      expect(await page.getByText('mean nothing').count()).toBe(0);
      await page.getByRole('button', { name: 'Listen' }).first().click();
      await page.getByText(/^[12]\.\d\d% lost, 0.00% late/).waitFor();
      await settle(page);
      expect(await seriousFindings(page)).toEqual([]);
      expect(problems).toEqual([]);
    });

    it('labels a stream that was scored from counters', async () => {
      const counters = { packets: 245, lost: 5, codec: 'AMR-WB', cell: '001-01-7' };
      const response = await fetch(`${server.url}/api/v1/summaries`, {
        method: 'POST',
        headers: { authorization: `Bearer ${tokens.admin}`, 'content-type': 'application/json' },
        body: JSON.stringify({
          ...counters,
          ...{ direction: 'uplink', streamId: 'a1', start: '2025-03-01T00:00:05Z' },
        }),
      });
      expect(response.status).toBe(200);
      const { page } = await openAs('viewer', '/calls/');
      await page.getByRole('link', { name: 'a1 Counters only' }).click();
      await page.getByText('Scored from counters only, with assumptions').waitFor();
      await expect.poll(() => page.locator('h1').innerText(), POLL).toBe('Stream a1');
      expect(await panel(page, 'Buffer what-if').count()).toBe(0);
    });
  });
});
