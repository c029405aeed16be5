// The replay panels. demo.test.ts runs these on its server, since a demo is slow to start.
import type {
  CallsResponse,
  CellPlayoutResponse,
  CellPriorityResponse,
  ImportanceResponse,
  PlayoutResponse,
} from '@cellmos/api/contract';
import type { Browser, Locator, Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { visit } from './browser.ts';
import { chartDescription, figure, panel, POLL, scrollToEnd, shown, tableRows } from './screen.ts';
import type { Server } from './server.ts';

export interface Demo {
  server: Server;
  browser: Browser;
  /** A range that live traffic no longer changes. */
  settled: string;
  /** A cell with a weak uplink. */
  cell: string;
}

function requestsTo(page: Page, path: RegExp): string[] {
  const urls: string[] = [];
  page.on('request', (request) => path.test(request.url()) && urls.push(request.url()));
  return urls;
}

/** Presses Listen, and gives the length of the sound once it is playing. */
async function listen(way: Locator): Promise<number> {
  await way.getByRole('button', { name: 'Listen' }).click();
  const audio = way.locator('audio');
  const read = (name: 'currentTime' | 'duration') =>
    audio.evaluate((element: HTMLAudioElement, name) => element[name], name);
  await expect.poll(() => read('currentTime'), POLL).toBeGreaterThan(0);
  return read('duration');
}

export function replayTests(demo: () => Demo): void {
  async function openCall() {
    const { server, browser, settled, cell } = demo();
    const { calls } = await server.get<CallsResponse>(`calls?${settled}&cell=${cell}&sort=worst`);
    const { callKey } = calls.find(({ endUs, faults }) => endUs && faults.length === 0)!;
    const opened = await visit(browser, `${server.url}/call/?id=${callKey}`);
    await scrollToEnd(opened.page);
    return { ...opened, server, callKey };
  }

  it("replays a call's streams through every buffer, and weighs their loss", async () => {
    const { page, problems, server, callKey } = await openCall();
    const { streams } = await server.get<PlayoutResponse>(`calls/${callKey}/playout?bufferMs=20`);
    const { streamId, policies } = streams.at(-1)!;
    const whatIf = panel(page, 'Buffer what-if');
    await whatIf.getByText('As scored', { exact: true }).waitFor();
    await page.getByLabel('Stream to replay').selectOption(streamId);
    await whatIf.getByLabel('Depth of the fixed buffer').selectOption('20');
    const scores = async () => (await tableRows(whatIf)).map((row) => row['Network MOS']);
    const expected = policies.map(({ mosNetwork }) => shown(mosNetwork, 2));
    // Next writes the address again as it draws each change, so it is final only once both show.
    await expect.poll(scores, POLL).toEqual(expected);
    await page.waitForURL(/buffer=20/);
    await page.reload();
    await scrollToEnd(page);
    expect(await scores()).toEqual(expected);
    await whatIf.getByText(/DRX cycle: (About \d+ ms|None shows)/).waitFor();
    await whatIf.getByRole('button', { name: 'Draw every line' }).click();
    await expect
      .poll(() => chartDescription(whatIf), POLL)
      .toMatch(/^Packet delay: \d.* Fixed: \d.* Ramjee 4: \d.* Receiver: \d/);
    await whatIf.getByRole('checkbox', { name: 'Fuzzy' }).click();
    await expect.poll(() => chartDescription(whatIf), POLL).not.toContain('Fuzzy');

    const rated = await server.get<ImportanceResponse>(`calls/${callKey}/priority`);
    const { weightedLossPercent } = rated.streams.find((one) => one.streamId === streamId)!;
    expect(await figure(page, 'Priority-weighted loss')).toBe(`${shown(weightedLossPercent, 2)}%`);
    expect(await panel(page, 'Importance').innerText()).toMatch(/mean nothing.*Priorities /s);
    expect(problems).toEqual([]);
  });

  it("plays the shipped clip and the user's own through a call", async () => {
    const { page, problems, server } = await openCall();
    const way = (name: string) => page.getByRole('group', { name, exact: true });
    const [plain, receiver] = [way('Plain'), way('Through the receiver')];
    expect(await listen(plain)).toBeGreaterThan(7);
    expect(await listen(receiver)).toBeGreaterThan(7);
    expect(await plain.locator('audio').evaluate((one: HTMLAudioElement) => one.paused)).toBe(true);
    await receiver.getByText(/% lost, .*% late, buffered for/).waitFor();

    const clip = await fetch(`${server.url}/api/v1/playout/reference.wav`);
    const wav = Buffer.from(await clip.arrayBuffer());
    const choose = (name: string, buffer: Buffer) =>
      page.getByLabel('Use your own WAV').setInputFiles({ name, mimeType: 'audio/wav', buffer });
    const short = wav.subarray(0, 44 + 64_000);
    short.writeUInt32LE(36 + 64_000, 4);
    short.writeUInt32LE(64_000, 40);
    await choose('short.wav', short);
    expect(await listen(receiver)).toBeLessThan(5);
    expect(problems).toEqual([]);

    await choose('song.wav', Buffer.from('This is no WAV file, whatever its name says.'));
    await plain.getByRole('button', { name: 'Listen' }).click();
    await plain.getByText(/It cannot be played: the clip /).waitFor();
  });

  it('advises a cell on its buffer and on marking, only when seen and only once', async () => {
    const { server, browser, settled, cell } = demo();
    const { page, problems } = await visit(browser, `${server.url}/cell/?id=${cell}&${settled}`);
    const costly = requestsTo(page, /\/(playout|priority)\?/);
    const refreshes = requestsTo(page, new RegExp(`/cells/${cell}\\?`));
    await tableRows(panel(page, 'What cost the R points'));
    expect(costly).toEqual([]);

    await scrollToEnd(page);
    const advice = await server.get<CellPlayoutResponse>(`cells/${cell}/playout?${settled}`);
    const rows = await tableRows(panel(page, 'Buffer what-if'));
    expect(rows.map((row) => row['Network MOS'])).toEqual(
      advice.candidates.map(({ mosNetwork }) => shown(mosNetwork, 2)),
    );
    const best = rows.find((row) => row.Buffer!.endsWith('Best'));
    expect(best?.Gain).toBe(
      advice.recommended ? `+${shown(advice.recommended.gain, 2)}` : undefined,
    );
    expect(await figure(page, 'Recommended buffer')).toBe(
      best?.Buffer!.replace(' Best', '') ?? 'No change',
    );
    const marking = await server.get<CellPriorityResponse>(`cells/${cell}/priority?${settled}`);
    expect(await figure(page, 'Uplink, estimated gain')).toBe(
      marking.uplink!.estimate ? `+${shown(marking.uplink!.estimate.pesqGain, 2)}` : 'No estimate',
    );
    await page.getByText(marking.caveat).waitFor();

    const before = refreshes.length;
    await expect.poll(() => refreshes.length, POLL).toBeGreaterThan(before + 1);
    expect(costly).toHaveLength(2);
    expect(problems).toEqual([]);
  });
}
