import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { concat, Simulation, type Fault, type LinkTruth, type SimulationOptions } from './index.ts';

const [A, B] = ['001-01-105217', '001-01-105474'];
const digest = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');
const lossPercent = (link: LinkTruth) => (100 * link.lost) / link.sent;
const STILL = { sites: 2, concurrentCalls: 12, backgroundLossPercent: 0, movingShare: 0 };

function truthOf(options: SimulationOptions, durationS = 60) {
  const simulation = new Simulation(options);
  Array.from(simulation.capture(durationS), (chunk) => chunk.length);
  return simulation.truth();
}

describe('a run', () => {
  const options = {
    meanCallS: 10,
    meanDwellS: 5,
    faults: [{ kind: 'core', startS: 7.5 } as const],
  };
  const bytesOf = (more: SimulationOptions) =>
    concat([...new Simulation({ ...options, ...more }).capture(20)]);

  it('gives the same bytes however it is stepped, and others for another seed', () => {
    const stepped = new Simulation({ ...options, collectTruth: false });
    const parts = [];
    for (let us = 0; us < 20e6; us += 33_333) parts.push(stepped.advance(stepped.startUs + us));
    parts.push(stepped.advance(stepped.startUs + 20e6), stepped.finish());
    expect(digest(concat(parts))).toBe(digest(bytesOf({})));
    expect(digest(concat(parts))).not.toBe(digest(bytesOf({ seed: 2 })));
    expect(stepped.advance(Number.MAX_SAFE_INTEGER)).toHaveLength(0);
    expect(() => stepped.truth()).toThrow('collectTruth');
  });

  it('cancels the calls that are ringing when it finishes', () => {
    const { calls, streams } = truthOf({ failedSetupShare: 0 }, 0.7);
    expect(new Set(calls.map((call) => call.outcome))).toEqual(new Set(['cancelled']));
    expect(streams).toEqual([]);
  });

  it('spreads calls by the weights of the cells', () => {
    const { cells } = truthOf({
      ...STILL,
      meanCallS: 2,
      mobileToMobileShare: 0,
      cellWeights: { [A]: 7, [B]: 0 },
    });
    const total = cells.reduce((sum, cell) => sum + cell.calls, 0);
    expect(cells.find((cell) => cell.cell === A)!.calls / total).toBeCloseTo(7 / 11, 1);
    expect(cells.find((cell) => cell.cell === B)!.calls).toBe(0);
  });

  it.each([
    [{ sites: 0 }, 'sites must be a number from 1'],
    [{ concurrentCalls: 1.5 }, 'whole number'],
    [{ movingShare: 30 }, 'movingShare must be a number from 0 to 1'],
    [{ calls: 3 }, 'no option "calls"'],
    [{ codecMix: { OPUS: 1 } }, '"OPUS" is not a codec'],
    [{ codecMix: {} }, 'needs a weight above zero'],
    [{ faults: [{ kind: 'rain' }] }, '"rain" is not a fault'],
    [{ faults: [{ kind: 'delay', cell: 'x' }] }, 'no cell "x"'],
    [{ faults: [{ kind: 'delay', gapMs: 1 }] }, 'delay has no setting "gapMs"'],
    [{ faults: [{ kind: 'delay', cells: [A] }] }, 'delay has no setting "cells"'],
    [{ faults: [{ kind: 'core', startS: 5, endS: 5 }] }, 'must end after it starts'],
  ])('refuses %j', (bad, message) => {
    expect(() => new Simulation(bad as SimulationOptions)).toThrow(message);
  });
});

describe('a planted fault', () => {
  it.each<[Fault, number[], number[]]>([
    [{ kind: 'weak-uplink', cell: A }, [0], []],
    [{ kind: 'congested-downlink', cell: B }, [], [4]],
    [{ kind: 'backhaul', site: 'Market' }, [3, 4, 5], [3, 4, 5]],
    [{ kind: 'core' }, [0, 1, 2, 3, 4, 5], [0, 1, 2, 3, 4, 5]],
  ])('%j loses packets on its own links alone', (fault, uplinks, downlinks) => {
    const { cells } = truthOf({ ...STILL, faults: [{ ...fault, lossPercent: 20 } as Fault] }, 120);
    for (const [direction, hit] of [
      ['uplink', uplinks],
      ['downlink', downlinks],
    ] as const) {
      cells.forEach((cell, index) => {
        if (hit.includes(index))
          expect(Math.abs(lossPercent(cell[direction]) - 20)).toBeLessThan(4);
        else expect(lossPercent(cell[direction])).toBe(0);
      });
    }
  });

  it('acts only between its start and its end', () => {
    const simulation = new Simulation({
      ...STILL,
      faults: [{ kind: 'core', startS: 12.5, endS: 17 }],
    });
    const [before, during, after] = [12.5, 17, 30].map((timeS) => {
      simulation.advance(simulation.startUs + timeS * 1e6);
      return simulation.truth().cells[0]!.uplink.lost;
    });
    expect(before).toBe(0);
    expect(during).toBeGreaterThan(0);
    expect(after).toBe(during);
  });

  it('adds delay or jitter in its cell', () => {
    const faults: Fault[] = [
      { kind: 'delay', cell: A },
      { kind: 'uplink-jitter', cell: B },
    ];
    const { calls, streams } = truthOf({ ...STILL, mobileToMobileShare: 0, drxCycleMs: 0, faults });
    const timed = calls.filter((call) => call.rttMs !== null);
    expect(timed.filter((call) => call.rttMs! > 500)).toEqual(
      timed.filter((call) => call.cells[0] === A),
    );
    const inB = new Set(calls.filter((call) => call.cells[0] === B).map((call) => call.callId));
    const long = streams.filter((stream) => stream.packets > 100);
    const jittery = long.filter((stream) => stream.jitterMeanMs! > 10);
    expect(jittery).not.toEqual([]);
    expect(jittery).toEqual(long.filter((s) => s.direction === 'uplink' && inB.has(s.callId)));
  });

  it('lengthens the gap between one pair of cells, one way', () => {
    const faults: Fault[] = [{ kind: 'bad-neighbour', from: A, to: B }];
    const { calls } = truthOf({ ...STILL, movingShare: 1, meanDwellS: 5, faults });
    const handovers = calls.flatMap((call) => call.handovers);
    const long = handovers.filter((handover) => handover.gapMs > 100);
    expect(long).not.toEqual([]);
    expect(long).toEqual(handovers.filter(({ from, to }) => from === A && to === B));
  });

  it('leaves a one-way call with no uplink stream', () => {
    const faults: Fault[] = [{ kind: 'one-way-audio', cell: A, callShare: 1 }];
    const { calls, streams } = truthOf({ ...STILL, mobileToMobileShare: 0, faults });
    const oneWay = calls.filter((call) => call.faults.includes('one-way-audio'));
    expect(oneWay).not.toEqual([]);
    for (const { callId, cells } of oneWay) {
      expect(cells).toEqual([A]);
      expect(streams.filter((s) => s.callId === callId).map((s) => s.direction)).toEqual([
        'downlink',
      ]);
    }
  });

  it('gets a site of its own when it names no target', () => {
    const faults: Fault[] = [
      { kind: 'delay' },
      { kind: 'backhaul' },
      { kind: 'weak-uplink', cell: A },
    ];
    const { cells, faults: planted } = new Simulation({ sites: 3, faults });
    const sites = planted.map((fault) => cells.find((cell) => cell.cell === fault.cells[0])!.site);
    expect(new Set(sites).size).toBe(3);
  });
});
