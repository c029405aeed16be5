import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bufferPolicy } from '@cellmos/api/contract';
import type { CallsResponse, CellPlayoutResponse, PlanResponse } from '@cellmos/api/contract';
import type { PlayoutResponse, StreamsResponse } from '@cellmos/api/contract';
import { POLICIES } from '@cellmos/kernel';
import { plan, readWav, referenceClip, writeWav } from '@cellmos/playout';
import { pcap } from '@cellmos/simulator';
import { scratchFolder } from '@cellmos/testing';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startServer, type Server } from '../browser/server.ts';
import { inTimeOrder } from '../pipeline/analyze.ts';
import { CELL_A, dialog, downlink, send, UP, voice } from '../pipeline/scene.ts';

const capture = join(scratchFolder(), 'call.pcap');
let server: Server;
let call: CallsResponse['calls'][number];

const request = (path: string, init?: RequestInit) => fetch(`${server.url}/api/v1/${path}`, init);

beforeAll(async () => {
  // 70 s, so that the call spans two minutes, under an 80 ms DRX cycle.
  const held = voice(3500)
    .map((packet) => ({ ...packet, ms: 80 * Math.ceil(packet.ms / 80) + (packet.sequence % 7) }))
    .filter((_, n) => n % 50 !== 25);
  const stray = send({ ...UP, src: '203.0.113.9', dst: '203.0.113.10' }, voice(400, { ssrc: 7 }));
  const packets = [...dialog(), ...send(UP, held), ...downlink(3500), ...stray];
  writeFileSync(capture, pcap(inTimeOrder(packets)));
  server = await startServer(capture);
  call = (await server.get<CallsResponse>('calls')).calls[0]!;
});

afterAll(() => server.stop());

const uplinkOf = async (query = '') =>
  (await server.get<PlayoutResponse>(`calls/${call.callKey}/playout${query}`)).streams.find(
    ({ talker }) => talker === 'caller',
  )!;

it("names the kernel's policies", () => expect(bufferPolicy.options).toEqual(POLICIES));

it('replays a call from the store, with its delays and every line', async () => {
  const { policies, drx, chart } = await uplinkOf('?points=5000');
  expect(drx.cycleMs).toBe(80);
  expect(chart.timeMs.length).toBe(3430);
  expect(Math.max(...chart.delayMs)).toBeCloseTo(66, 0);
  chart.lines.forEach(({ playoutMs }, at) => {
    const above = chart.delayMs.filter((ms, point) => ms > playoutMs[point]!).length;
    expect(above / 35).toBeCloseTo(policies[at]!.latePercent!, 0);
  });
});

it('keeps the peaks when it thins the chart, and takes another depth', async () => {
  const { chart, policies } = await uplinkOf('?points=100&bufferMs=80');
  expect(chart.timeMs.length).toBeLessThanOrEqual(100);
  expect(Math.min(...chart.delayMs)).toBeGreaterThan(60);
  expect(policies[0]).toMatchObject({ bufferMs: 80, latePercent: 0 });
});

it('replays a stream that no call claims', async () => {
  const { streamId } = (await server.get<StreamsResponse>('streams')).streams[0]!;
  const path = `streams/${encodeURIComponent(streamId)}`;
  const { streams } = await server.get<PlayoutResponse>(`${path}/playout`);
  expect(streams[0]!.chart.delayMs.length).toBe(400);
  expect((await request(`${path}/listen`)).status).toBe(200);
});

it("recommends a cell's buffer from its uplink alone, and plans with its delays", async () => {
  const cell = await server.get<CellPlayoutResponse>(`cells/${CELL_A}/playout`);
  expect(cell).toMatchObject({
    calls: 1,
    sampledCalls: 1,
    drxCycles: [{ cycleMs: 80, streams: 1 }],
  });
  expect(cell.recommendedFixed).toMatchObject({ depthMs: 80, latePercent: 0 });
  expect(cell.recommended!.gain).toBeGreaterThan(1);
  expect(cell.delayCounts.reduce((sum, count) => sum + count)).toBe(3430);
  expect(await server.get<PlanResponse>(`playout/plan?cell=${CELL_A}&sleepMs=0`)).toMatchObject(
    plan({ delayCounts: cell.delayCounts, sleepMs: 0 }),
  );
});

it("plays the reference clip through a call, plain and concealed, or a user's own", async () => {
  const path = `calls/${call.callKey}/listen?streamId=${encodeURIComponent((await uplinkOf()).streamId)}`;
  const hear = async (query: string, init?: RequestInit) => {
    const response = await request(path + query, init);
    expect(response.headers.get('content-type')).toBe('audio/wav');
    const figures = JSON.parse(response.headers.get('cellmos-figures')!);
    return { ...figures, ...readWav(Buffer.from(await response.arrayBuffer())).audio };
  };
  const [plain, received] = [await hear('&through=plain'), await hear('')];
  const zeros = (samples: Float32Array) => samples.filter((sample) => sample === 0).length;
  expect(plain.lostPercent).toBeCloseTo(2, 0);
  expect(zeros(plain.samples) - zeros(received.samples)).toBeGreaterThan(1000);

  const body = writeWav({ sampleRateHz: 8000, samples: referenceClip().samples.slice(0, 8000) });
  expect(await hear('', { method: 'POST', body })).toMatchObject({
    sampleRateHz: 8000,
    packets: 50,
  });
  const refused = await request(path, { method: 'POST', body: 'no audio at all, this' });
  expect([refused.status, (await refused.json()).error.message]).toEqual([
    400,
    'the clip is not a WAV file',
  ]);
});

it.each([
  ['calls/none/playout', 404, 'no call has the key none'],
  ['cells/none/playout', 404, 'cell none'],
  ['playout/plan?codec=mp3', 400, 'no codec "mp3"'],
  ['playout/plan?hopRates=0.1,x', 400, 'hopRate must be'],
])('refuses %s', async (path, status, message) => {
  const response = await request(path);
  expect(response.status).toBe(status);
  expect((await response.json()).error.message).toContain(message);
});

it('describes the audio in OpenAPI', async () => {
  const { paths } = await (await request('openapi.json')).json();
  expect(paths['/api/v1/calls/{callKey}/listen'].get.responses[200].content).toHaveProperty(
    'audio/wav',
  );
});
