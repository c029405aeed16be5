import { Simulation, type SimulationOptions } from '@cellmos/simulator';
import { beforeAll, describe, expect, it } from 'vitest';
import { analyzeFiles } from './analyze.ts';

async function run(options: SimulationOptions, durationS: number) {
  const simulation = new Simulation(options);
  const result = await analyzeFiles([
    [...simulation.capture(durationS)].map((chunk) => chunk.slice()),
  ]);
  return { truth: simulation.truth(), result };
}

const percent = ({ lost, sent }: { lost: number; sent: number }) => (100 * lost) / sent;

describe.each<[string, SimulationOptions]>([
  ['in GTP-U', { seed: 11, upstreamLossPercent: 1 }],
  [
    'over IPv6, with direct media',
    { seed: 12, ipv6Share: 1, ipv6Transport: true, directMediaShare: 0.5 },
  ],
  ['in plain IP', { seed: 13, tunnel: false, movingShare: 0 }],
])('a simulated network %s', (_, options) => {
  let truth: Awaited<ReturnType<typeof run>>['truth'];
  let result: Awaited<ReturnType<typeof run>>['result'];
  beforeAll(async () => {
    const faults = [{ kind: 'weak-uplink' }, { kind: 'congested-downlink' }] as const;
    ({ truth, result } = await run({ sites: 3, concurrentCalls: 30, faults, ...options }, 180));
  });

  it('gives every stream its packets, loss, jitter, codec and call', () => {
    const streams = truth.streams.filter(({ packets }) => packets >= 5);
    expect(streams.length).toBeGreaterThan(100);
    for (const {
      src,
      srcPort,
      dstPort,
      ssrc,
      callId,
      codec,
      packets,
      lost,
      jitterMeanMs,
    } of streams) {
      const found = result.streams.filter(
        (s) => s.ssrc === ssrc && s.src === src && s.srcPort === srcPort && s.dstPort === dstPort,
      );
      expect(found).toMatchObject([{ callId, codec, packets, lost, captureLost: 0 }]);
      expect(found[0]!.jitterMeanMs).toBeCloseTo(jitterMeanMs!, 1);
    }
  });

  it('gives every call its outcome and drop, and no fault that was not planted', () => {
    expect(result.calls).toHaveLength(truth.calls.length);
    for (const { callId, outcome, answerUs } of truth.calls) {
      const call = result.calls.find((found) => found.callId === callId)!;
      expect(call.outcome === 'answered').toBe(answerUs !== null);
      if (outcome === 'dropped') expect(call.faults).toContain('dropped');
      else expect(call.faults).toEqual([]);
    }
  });

  it('finds every handover that signalling named, in order', () => {
    const named = truth.calls.filter(({ handovers }) =>
      handovers.every(({ namedBy }) => namedBy !== null),
    );
    for (const { callId, mobility, handovers, answerUs } of named.filter(
      (call) => call.answerUs !== null,
    )) {
      const call = result.calls.find((found) => found.callId === callId)!;
      expect(call.mobility, `${callId} ${answerUs}`).toBe(mobility);
      for (const side of ['caller', 'callee']) {
        const route = (list: { side: string; from: unknown; to: unknown }[]) =>
          list.filter((step) => step.side === side).map(({ from, to }) => [from, to]);
        expect(route(call.handovers), callId).toEqual(route(handovers));
      }
    }
  });

  it('measures the round trip', () => {
    const errors = truth.calls.flatMap(({ callId, rttMs }) =>
      result.streams
        .filter((s) => s.callId === callId && s.rttMs && rttMs)
        .map((s) => Math.abs(s.rttMs! / rttMs! - 1)),
    );
    expect(errors.length).toBeGreaterThan(100);
    expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThan(0.1);
  });

  // The probe cannot see loss at a stream's edges, nor place a change that only the BYE names.
  it("charges each cell with its own radio's loss, in the right direction", () => {
    for (const cell of truth.cells.filter(({ uplink }) => uplink.sent > 5000)) {
      const found = result.cells.find((other) => other.cell === cell.cell)!;
      for (const direction of ['uplink', 'downlink'] as const) {
        const error = Math.abs(found[direction]!.lossPercent - percent(cell[direction]));
        expect(error, `${cell.cell} ${direction}`).toBeLessThan(
          0.5 + 0.1 * percent(cell[direction]),
        );
      }
    }
  });

  it('ranks the cells with the planted faults worst', () => {
    const planted = new Set(truth.faults.flatMap(({ cells }) => cells));
    expect(new Set(result.cells.slice(0, planted.size).map(({ cell }) => cell))).toEqual(planted);
  });
});

it('finds planted one-way audio, in its cell', async () => {
  const { truth, result } = await run(
    { seed: 14, sites: 2, dropShare: 0, faults: [{ kind: 'one-way-audio' }] },
    240,
  );
  const lasting = truth.calls.filter(
    ({ answerUs, endUs }) => answerUs && endUs && endUs - answerUs > 15e6,
  );
  const flagged = (callId: string) =>
    result.calls.find((call) => call.callId === callId)!.faults.includes('one-way-audio');
  const planted = lasting.filter(
    ({ faults, mobility }) => faults.length > 0 && mobility !== 'moving',
  );
  expect(planted.length).toBeGreaterThan(1);
  expect(planted.filter(({ callId }) => !flagged(callId))).toEqual([]);
  expect(
    truth.calls.filter(({ callId, faults }) => faults.length === 0 && flagged(callId)),
  ).toEqual([]);
  expect(result.cells.toSorted((a, b) => b.oneWayCalls - a.oneWayCalls)[0]!.cell).toBe(
    truth.faults[0]!.cells[0],
  );
});
