// One of everything that `serve` acknowledges, and the check that a store still has it all.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { AlertsResponse, CallsResponse, CellsResponse } from '@cellmos/api/contract';
import { Pseudonyms } from '@cellmos/probe';
import { pcap } from '@cellmos/simulator';
import { expect } from 'vitest';
import { cellmos, eventually, type Process } from '../kafka/processes.ts';
import * as scene from '../pipeline/scene.ts';

const CALLER = '+447700900101';
const CALLS = 6;
const RANGE = 'from=2025-02-28T23:00:00Z&to=2025-03-01T01:00:00Z';
const COUNTED_CELL = '001-01-7';

/** Six calls of 20 s in one cell, each of which loses 100 of its 1,000 uplink packets. */
export function lossyCapture(): Uint8Array {
  const calls = Array.from({ length: CALLS }, (_, n) => {
    const [port, farPort] = [20_000 + 2 * n, 30_000 + 2 * n];
    const up = { ...scene.UP, srcPort: port, dstPort: farPort };
    const call = { callId: `call-${n}`, from: `tel:+44770090010${n}`, to: `tel:+44770090020${n}` };
    const invite = { toTag: undefined, cell: { cellId: 105217 }, sdp: scene.offer({ port }) };
    const uplink = scene.voice(1000, { ssrc: 1 + n }).filter((_, index) => index % 10 !== 5);
    return [
      scene.fromHandset(0, { ...call, ...invite }),
      scene.toHandset(1000, { ...call, status: 200, sdp: scene.answer({ port: farPort }) }),
      ...scene.send(up, uplink),
      ...scene.send(scene.back(up), scene.voice(1000, { ssrc: 101 + n })),
      scene.bye(21_000, call),
    ];
  });
  return pcap(calls.flat().sort((a, b) => a.timeUs - b.timeUs));
}

const SUMMARY = {
  start: '2025-03-01T00:00:05Z',
  packets: 245,
  lost: 5,
  codec: 'AMR-WB',
  cell: COUNTED_CELL,
  direction: 'uplink',
};
const INVENTORY = 'MCC,MNC,ECI,Cell Name\n001,01,105217,Harbour-1\n';

export const serveFolder = (data: string) => cellmos(['serve', '--data', data, '--port', '0']);

const post = (server: Process, path: string, type: string, body: string | Uint8Array) =>
  server.fetch(`/api/v1/${path}`, { method: 'POST', headers: { 'content-type': type }, body });

/** It polls by itself, since the script that makes fixtures runs outside the test runner. */
async function firstAlertId(server: Process): Promise<string> {
  for (let tries = 0; tries < 600; tries++) {
    const { alerts }: AlertsResponse = await (await server.fetch('/api/v1/alerts')).json();
    if (alerts[0]) return alerts[0].id;
    await sleep(200);
  }
  throw new Error('no alert was raised');
}

/** Each resolves with the server's answer. */
export const give = {
  capture: (server: Process) =>
    post(server, 'captures', 'application/octet-stream', lossyCapture()),
  summary: (server: Process) =>
    post(server, 'summaries', 'application/json', JSON.stringify(SUMMARY)),
  inventory: (server: Process) => post(server, 'inventory', 'text/csv', INVENTORY),
  /** Of the alert that the capture raises. */
  async acknowledgement(server: Process) {
    const id = await firstAlertId(server);
    return post(server, `alerts/${id}/acknowledge`, 'application/json', '{"by":"night shift"}');
  },
};

export async function giveAll(server: Process): Promise<void> {
  for (const one of Object.values(give)) {
    const response = await one(server);
    if (!response.ok) throw new Error(await response.text());
  }
}

/** A crash can leave the rollups due, so this waits for them. */
const expectUplink = (server: Process, cell: string, expected: number, lost: number) =>
  eventually(async () => {
    const { cells } = await server.get<CellsResponse>(`cells?${RANGE}`);
    expect(cells.find((one) => one.cell === cell)?.uplink).toMatchObject({ expected, lost });
  }, 60_000);

/** Search by number rests on this: the key gives the pseudonym that was stored. */
export async function expectCallerUnder(key: string, server: Process): Promise<void> {
  const { calls } = await server.get<CallsResponse>(`calls?${RANGE}&search=call-1`);
  expect(calls).toMatchObject([{ caller: { identity: new Pseudonyms(key).of(CALLER) } }]);
}

export const expectKept = {
  async capture(server: Process) {
    await expectUplink(server, scene.CELL_A, CALLS * 1000, CALLS * 100);
    expect((await server.get<CallsResponse>(`calls?${RANGE}`)).total).toBe(CALLS);
  },
  summary: (server: Process) => expectUplink(server, COUNTED_CELL, 250, 5),
  async inventory(server: Process) {
    expect(await server.get('inventory/cells')).toMatchObject({
      cells: [{ cell: scene.CELL_A, name: 'Harbour-1' }],
    });
  },
  async acknowledgement(server: Process) {
    expect((await server.get<AlertsResponse>('alerts')).alerts).toMatchObject([
      { cell: scene.CELL_A, cause: 'uplink-loss', acknowledged: { by: 'night shift' } },
    ]);
  },
};

export async function expectAllKept(server: Process): Promise<void> {
  for (const check of Object.values(expectKept)) await check(server);
}

export const keyOf = (data: string) => readFileSync(join(data, 'identity.key'), 'utf8').trim();
