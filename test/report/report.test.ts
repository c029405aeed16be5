// The built command and server, on a simulated network with planted faults.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { CaptureResponse, InventoryResponse } from '@cellmos/api/contract';
import type { Report } from '@cellmos/report';
import type { AnalysisResult } from '@cellmos/scoring';
import { describeWithTools, runCellmos, scratchFolder } from '@cellmos/testing';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { CHROMIUM, launchBrowser } from '../browser/browser.ts';
import { type Server, startServer } from '../browser/server.ts';

const WEAK = '001-01-105218';
const FORMULA = '=HYPERLINK("x")';
const MARKUP = '<img src=x onerror=alert(1)></svg>';
const INVENTORY = [
  'MCC;MNC;eNB;Sector;Name;Site;Region;Lat;Lon',
  `1;1;411;1;${FORMULA};항구;대전;36,35;127,38`,
  `1;1;411;2;${MARKUP};항구;대전;36,35;127,38`,
  '1;1;412;1;중앙시장-1;중앙시장;대전;;',
  '1;1;999;1;서울역-1;서울역;서울;37,55;126,97',
].join('\r\n');

const folder = scratchFolder();
const [capture, inventory, data] = ['calls.pcap', 'cells.csv', 'data'].map((name) =>
  join(folder, name),
) as [string, string, string];
const sample = (name: string) => fileURLToPath(new URL(`inventories/${name}`, import.meta.url));

function json<Result>(...args: string[]): Result {
  const { status, stdout, stderr } = runCellmos([...args, '--json']);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

let fromFile: Report;
beforeAll(() => {
  json(
    'simulate',
    capture,
    '--sites',
    '2',
    '--calls',
    '16',
    '--duration-s',
    '45',
    '--faults',
    `weak-uplink:cell=${WEAK}`,
  );
  writeFileSync(inventory, iconv.encode(INVENTORY, 'cp949'));
  fromFile = json('report', capture, '--inventory', inventory);
});

describe('a report on a capture', () => {
  it('puts the planted fault first, with its cause, name and an example', () => {
    const [worst, ...others] = fromFile.cells;
    expect(worst).toMatchObject({
      cell: WEAK,
      cause: 'uplink-loss',
      name: MARKUP,
      site: '항구',
      region: '대전',
    });
    expect(worst!.findings[0]!.exampleCallId).toContain('@');
    expect(others.map(({ cause }) => cause)).toEqual([null, null, null, null, null]);
    expect(others.filter(({ name }) => name === null)).toHaveLength(3);
    expect(fromFile.idleCells).toBe(1);
  });

  it("has analyze's figures", () => {
    const { cells, calls } = json<AnalysisResult>('analyze', capture);
    expect(fromFile.totals.calls).toBe(calls.length);
    expect(fromFile.cells).toHaveLength(cells.length);
    for (const { cell, calls, oneWayCalls, setupSuccessPercent, dropPercent, ...links } of cells) {
      const reported = fromFile.cells.find((other) => other.cell === cell)!;
      expect(reported).toMatchObject({ calls, oneWayCalls, setupSuccessPercent, dropPercent });
      for (const direction of ['uplink', 'downlink'] as const) {
        expect(reported[direction]!.lossPercent).toBeCloseTo(links[direction]!.lossPercent, 1);
        expect(reported[direction]!.mosNetwork).toBeCloseTo(links[direction]!.mosNetwork!, 1);
        expect(reported[direction]!.breakdown!.loss).toBeCloseTo(
          links[direction]!.breakdown!.loss,
          0,
        );
      }
    }
  });

  it('refuses an inventory that is too large in one line', () => {
    const input = Buffer.alloc(65 * 2 ** 20);
    expect(runCellmos(['report', capture, '--inventory', '-'], { input })).toMatchObject({
      status: 2,
      stderr: 'cellmos: standard input is larger than 64 MiB\n',
    });
  });

  it.each([
    [[], 'give capture files'],
    [['--data', 'nowhere'], 'not a cellmos data folder'],
    [['--data', 'nowhere', '--from', 'yesterday'], '--from: expected'],
    [[capture, '--out', capture], 'is an input'],
  ])('refuses %j in one line', (args, message) => {
    const { status, stderr } = runCellmos(['report', ...args]);
    expect([status, stderr.trimEnd().split('\n')]).toEqual([2, [expect.stringContaining(message)]]);
  });
});

describe('a server that holds the data folder', () => {
  let server: Server;
  let uploaded: CaptureResponse;
  const post = (path: string, body: Uint8Array | string, headers = {}) =>
    fetch(`${server.url}/api/v1/${path}`, { method: 'POST', body: Buffer.from(body), headers });
  const download = (query: string) => fetch(`${server.url}/api/v1/report?${query}`);

  /** A request whose body has only begun. */
  function begin(headers = {}) {
    const upload = request(`${server.url}/api/v1/captures`, { method: 'POST', headers });
    upload.on('error', () => undefined).write(readFileSync(capture).subarray(0, 24));
    onTestFinished(() => void upload.destroy());
    return upload;
  }

  beforeAll(async () => {
    // Before any traffic, so nothing yet says how long the MNC is.
    json('cells', 'import', inventory, '--data', data);
    server = await startServer('--data', data);
    const response = await post(
      'captures?name=calls.pcap.gz',
      gzipSync(readFileSync(capture), { level: 1 }),
    );
    uploaded = await response.json();
  });
  afterAll(() => server?.stop());

  it('scores an upload, and gives the command the same report as the file', () => {
    expect(uploaded).toMatchObject({ calls: fromFile.totals.calls, warnings: [] });
    expect(uploaded.range!.toUs - uploaded.range!.fromUs).toBeGreaterThan(45e6);
    expect(json<Report>('report', '--data', data).cells).toEqual(fromFile.cells);
  });

  it('reports on a cell, a site, a region and a range', async () => {
    const cellsOf = async (query: string) =>
      (await server.get<Report>(`report?format=json&${query}`)).cells.map(({ cell }) => cell);
    expect(await cellsOf(`cell=${WEAK}`)).toEqual([WEAK]);
    expect(await cellsOf('cell=중앙시장-1')).toEqual(['001-01-105473']);
    expect(await cellsOf('site=항구')).toEqual([WEAK, '001-01-105217']);
    expect(await cellsOf('region=대전')).toHaveLength(3);
    const later = await server.get<Report>('report?format=json&from=2030-01-01T00:00:00Z');
    expect(later).toMatchObject({
      cells: [],
      totals: { uplink: null },
      warnings: [expect.stringContaining('outside')],
    });
    expect((await download('site=nowhere')).status).toBe(404);
    expect((await download('site=항구&region=대전')).status).toBe(400);
  });

  it('keeps formulas out of the CSV', async () => {
    const response = await download('format=csv&site=항구');
    expect(response.headers.get('content-disposition')).toBe(
      'attachment; filename="cellmos-site-2025-01-06.csv"',
    );
    const bytes = Buffer.from(await response.arrayBuffer());
    expect(bytes.toString('hex', 0, 3)).toBe('efbbbf');
    expect(parse(bytes, { columns: true, bom: true })).toMatchObject([
      { name: MARKUP, cause: 'uplink-loss', site: '항구' },
      { name: `'${FORMULA}`, cause: '' },
    ]);
  });

  describeWithTools('in a browser', [CHROMIUM], () => {
    it('shows a page with charts, in which names stay text and nothing is fetched', async () => {
      const file = join(folder, 'report.html');
      expect(runCellmos(['report', '--data', data, '--out', file]).status).toBe(0);
      const browser = await launchBrowser();
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      const requests: string[] = [];
      page.on('request', (made) => requests.push(made.url()));
      await page.goto(pathToFileURL(file).href);
      expect(await page.locator('h3').first().textContent()).toContain(MARKUP);
      expect(await page.locator('svg').last().textContent()).toContain('<img src=x');
      expect(await page.locator('svg').count()).toBe(3);
      expect(await page.locator('img, script').count()).toBe(0);
      expect(requests).toHaveLength(1);
    });
  });

  it('answers bad uploads with the cause', async () => {
    const text = await post('captures?name=notes.txt', 'words '.repeat(1e6), {
      'content-type': 'application/json',
    });
    expect([text.status, (await text.json()).error.message]).toEqual([
      400,
      'notes.txt: not a pcap or pcapng capture',
    ]);
    expect((await post('captures', '')).status).toBe(400);
    expect((await post('inventory', INVENTORY, { 'sec-fetch-site': 'cross-site' })).status).toBe(
      403,
    );
    const huge = begin({ 'content-length': 2 ** 30 + 1 });
    expect(
      await new Promise((resolve) => huge.on('response', ({ statusCode }) => resolve(statusCode))),
    ).toBe(413);
  });

  it('reads one capture at a time, and frees the turn of a sender that leaves', async () => {
    const status = async () => (await post('captures', 'no capture')).status;
    const first = begin();
    await new Promise((resolve) => first.write('', resolve));
    await expect.poll(status, { timeout: 30_000 }).toBe(503);
    first.destroy();
    await expect.poll(status, { timeout: 30_000 }).toBe(400);
  });

  it('imports all of a file or none of it', async () => {
    const before = await server.get<InventoryResponse>('inventory');
    expect(before).toMatchObject({ total: 4, regions: ['대전', '서울'] });
    expect(before.cells[0]).toEqual([
      '001-01-105217',
      36.35,
      127.38,
      null,
      FORMULA,
      '항구',
      '대전',
    ]);
    const bad = runCellmos(['cells', 'import', '-', '--data', data, '--replace'], {
      input: Buffer.from('eci,lat,lon\n5,1,2\n6,100,2'),
    });
    expect([bad.status, bad.stderr]).toEqual([2, expect.stringContaining('row 3: the latitude')]);
    expect(await server.get('inventory')).toEqual(before);

    expect(
      await (await post('inventory', readFileSync(sample('korean.csv')))).json(),
    ).toMatchObject({ added: 3, total: 7, seen: 3 });
    expect(
      json('cells', 'import', sample('operator.csv'), '--data', data, '--replace'),
    ).toMatchObject({ added: 2, updated: 3, removed: 4, total: 5 });
  });

  it('leaves a folder that the command reads by itself, even after a crash', async () => {
    const announcement = readFileSync(join(data, 'server.json'), 'utf8');
    await server.stop();
    expect(existsSync(join(data, 'server.json'))).toBe(false);
    writeFileSync(
      join(data, 'server.json'),
      JSON.stringify({ ...JSON.parse(announcement), pid: process.pid }),
    );
    const { stdout } = runCellmos(['report', '--data', data, '--region', 'zürich']);
    expect(stdout).toMatch(/001-01-105218 .* uplink-loss +Hafenstraße-2\n/);
  });
});
