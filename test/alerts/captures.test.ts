// Hand-built packets, not the simulator's, through the real pipeline and store.
import { diagnoseRange, openTemporaryStore, readSamples } from '@cellmos/store';
import {
  ntpMiddle,
  rtcpReceiverReport,
  rtcpSenderReport,
  Random,
  Simulation,
} from '@cellmos/simulator';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SampleTable } from '../../packages/bench/src/diagnosis/samples.ts';
import { analyze, analyzeFiles } from '../pipeline/analyze.ts';
import * as scene from '../pipeline/scene.ts';

const PACKETS = 1000;
const random = new Random(5);
const eci = (site, sector = 1) => site * 256 + sector;
const name = (cellId) => `001-01-${cellId}`;
let store;
let serial = 0;

beforeAll(async () => void (store = await openTemporaryStore()));
afterAll(() => store.close());

async function stored(windows) {
  for (const window of windows) store.writer.window(window);
  await store.refresh();
}

function call(cellId, { up = 0, down = 0, jitterMs = 0, rttMs = 60, moveTo, gapMs = 60 } = {}) {
  const n = ++serial;
  const callId = `call-${n}`;
  const [port, farPort] = [20_000 + 2 * n, 30_000 + 2 * n];
  const UP = { ...scene.UP, srcPort: port, dstPort: farPort };
  const moveMs = 8000 + random.between(0, 5000);
  const isInGap = ({ ms }) => moveTo && ms >= moveMs - gapMs && ms < moveMs;
  const uplink = scene
    .voice(PACKETS, { ssrc: n })
    .filter((packet) => random.next() >= up && !isInGap(packet))
    .map((packet) => ({ ...packet, ms: packet.ms + random.next() * jitterMs }));
  const ssrc = 1000 + n;
  const reports = [250, 500, 750, 990].flatMap((sent) => {
    const ms = 1000 + 20 * sent;
    const rtcp = { ...UP, srcPort: port + 1, dstPort: farPort + 1 };
    const ntpUs = scene.T0_US + ms * 1000;
    const report = rtcpSenderReport({
      ssrc,
      timeUs: ntpUs,
      rtpTimestamp: 0,
      packets: sent,
      octets: 0,
    });
    const lsr = ntpMiddle(ntpUs);
    const block = {
      ssrc,
      cumulativeLost: Math.round(sent * down),
      highestSequence: 99 + sent,
      lsr,
    };
    return [
      scene.datagram(ms, scene.back(rtcp), report),
      scene.datagram(ms + rttMs, rtcp, rtcpReceiverReport({ ssrc: n, blocks: [block] })),
    ];
  });
  const update = { method: 'UPDATE', cseq: 2, callId, cell: { cellId: moveTo } };
  return [
    scene.fromHandset(0, {
      callId,
      toTag: undefined,
      cell: { cellId },
      sdp: scene.offer({ port }),
    }),
    scene.toHandset(1000, { callId, status: 200, sdp: scene.answer({ port: farPort }) }),
    ...scene.send(UP, uplink),
    ...scene.send(scene.back(UP), scene.voice(PACKETS, { ssrc })),
    ...reports,
    ...(moveTo ? [scene.fromHandset(moveMs + 200, update)] : []),
    scene.bye(1000 + 20 * PACKETS, { callId }),
  ];
}

test('three short calls in a cell are enough to name its cause', { timeout: 120_000 }, async () => {
  const three = (cellId, conditions) => [1, 2, 3].flatMap(() => call(cellId, conditions));
  const { windows } = await analyze([
    ...three(eci(1), { up: 0.04 }),
    ...three(eci(2), { down: 0.06 }),
    ...three(eci(3), { jitterMs: 100 }),
    ...three(eci(4), { rttMs: 600 }),
    ...three(eci(5), { moveTo: eci(6), gapMs: 700 }),
    ...[1, 2, 3].flatMap((sector) => three(eci(7, sector), { up: 0.05, down: 0.05 })),
    ...three(eci(8), { up: 0.003, moveTo: eci(9) }),
    ...three(eci(10)),
    ...call(eci(10), { up: 0.4 }),
  ]);
  await stored(windows);
  const cells = await diagnoseRange(store.database, {
    fromUs: scene.T0_US,
    toUs: scene.T0_US + 60e6,
  });
  expect(Object.fromEntries(cells.map(({ cell, cause }) => [cell, cause]))).toEqual({
    [name(eci(1))]: 'uplink-loss',
    [name(eci(2))]: 'downlink-loss',
    [name(eci(3))]: 'jitter',
    [name(eci(4))]: 'delay',
    [name(eci(5))]: 'handover',
    [name(eci(6))]: 'handover',
    [name(eci(7, 1))]: 'backhaul',
    [name(eci(7, 2))]: 'backhaul',
    [name(eci(7, 3))]: 'backhaul',
    [name(eci(8))]: null,
    [name(eci(9))]: null,
    [name(eci(10))]: null,
  });
  expect(cells.slice(-3).map(({ cause }) => cause)).toEqual([null, null, null]);
});

test("the study's samples are the store's", { timeout: 120_000 }, async () => {
  const faults = ['delay', 'uplink-jitter', 'one-way-audio'].map((kind) => ({ kind }));
  const simulation = new Simulation({ sites: 1, concurrentCalls: 12, movingShare: 0.6, faults });
  const { windows } = await analyzeFiles([simulation.capture(50)]);
  await stored(windows);
  const table = new SampleTable();
  for (const window of windows) table.add(window);
  const keyOf = (one) => [one.cell, one.direction, one.call, one.from, one.to].join();
  const span = { fromUs: simulation.startUs, toUs: simulation.startUs + 120e6 };
  const fromStore = new Map(
    (await readSamples(store.database, span)).map((one) => [keyOf(one), one]),
  );
  expect(fromStore.size).toBe(table.list().length);
  expect(table.list().some((one) => one.to !== '')).toBe(true);
  for (const sample of table.list()) {
    for (const [field, value] of Object.entries(sample)) {
      const other = fromStore.get(keyOf(sample))[field];
      // The store keeps 32-bit floats.
      if (typeof value !== 'number' || field.endsWith('Us')) expect(other, field).toBe(value);
      else expect(Math.abs(other - value), field).toBeLessThan(0.05 + Math.abs(value) * 1e-5);
    }
  }
});
