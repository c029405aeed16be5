import { describe, expect, test } from 'vitest';
import { diagnose } from './diagnose.ts';
import { callsIn, lossOf, network, sector } from './sample-calls.ts';

const BAD = sector(2);
const causes = (samples, options?) =>
  Object.fromEntries(
    diagnose(samples, options).flatMap((c) => (c.cause ? [[c.cell, c.cause]] : [])),
  );
const bothWays = (percent) => ({ uplink: lossOf(percent), downlink: lossOf(percent) });

describe('ranking', () => {
  test.each([0, 1, 3, 20])('one ruined call beside %i clean ones is below steady loss', (clean) => {
    for (const percent of [1, 3]) {
      const [first, second] = diagnose([
        ...callsIn(sector(1), 1, { uplink: lossOf(40) }),
        ...callsIn(sector(1), clean),
        ...callsIn(BAD, 10, { uplink: lossOf(percent) }),
      ]);
      expect([first.cell, second.cell]).toEqual([BAD, sector(1)]);
      expect(second.cause).toBe(clean === 0 ? 'uplink-loss' : null);
      if (clean === 0) expect(second.confidenceLevel).toBe('low');
    }
  });

  test('more calls give more confidence, and more windows of the same calls give none', () => {
    const [two, six] = [2, 6].map((count) => callsIn(BAD, count, { uplink: lossOf(5) }));
    const confidence = (samples) => diagnose(samples)[0].confidence;
    expect(confidence(six)).toBeGreaterThan(confidence(two));
    expect(confidence(Array(30).fill(two).flat())).toBe(confidence(two));
  });

  test('a share of bad calls that every cell has is no fault of any', () => {
    const everywhere = [...network(10, 36), ...network(10, 4, () => ({ uplink: lossOf(4) }))];
    expect(causes(everywhere)).toEqual({});
  });

  test('a cell with nothing scored has no cost', () => {
    const unscored = { scoredMs: 0 };
    const [cell] = diagnose(callsIn(BAD, 3, { uplink: unscored, downlink: unscored }));
    expect(cell.costPerCall).toBeNull();
  });
});

describe('causes', () => {
  test.each([
    ['uplink-loss', { uplink: lossOf(4) }],
    ['downlink-loss', { downlink: lossOf(4) }],
    ['jitter', { uplink: { discarded: 80, discardCostSum: 8e5 } }],
    ['jitter', { downlink: { jitterSumMs: 200 } }],
    ['delay', { uplink: { rttSumMs: 2000 } }],
    ['one-way-audio', { downlink: { expected: 0, scoredMs: 0, silentMs: 20_000 } }],
  ])('%s in one cell', (cause, conditions) => {
    const samples = network(3, 3, (cell) => cell === BAD && conditions);
    expect(causes(samples)).toEqual({ [BAD]: cause });
    const [finding] = diagnose(samples)[0].findings;
    expect(finding.evidence[0]).toMatch(/^3 of 3 calls/);
    expect(samples.find(({ call }) => call === finding.exampleCallKey).cell).toBe(BAD);
  });

  test("a site's sectors together are its backhaul, and two of three are not", () => {
    const all = network(4, 4, (_, site) => site === 2 && bothWays(5));
    expect(Object.values(causes(all))).toEqual(['backhaul', 'backhaul', 'backhaul']);
    const two = network(4, 4, (cell, site) => site === 2 && cell !== BAD && { uplink: lossOf(5) });
    expect(Object.values(causes(two))).toEqual(['uplink-loss', 'uplink-loss']);
  });

  test('a site is also known by its tunnel, or from the inventory', () => {
    const cells = [sector(1), sector(2), sector(3)];
    const calls = (baseStation) =>
      cells.flatMap((cell) =>
        callsIn(cell, 4, { uplink: { ...lossOf(5), baseStation }, downlink: { baseStation } }),
      );
    expect(diagnose(calls(''))[0].cause).toBe('uplink-loss');
    expect(diagnose(calls('192.0.2.9'))[0].cause).toBe('backhaul');
    const sites = new Map(cells.map((cell) => [cell, 'Harbour']));
    expect(diagnose(calls(''), { sites })[0].findings[0].group.site).toBe('Harbour');
  });

  test('many sites together are the core, but a far worse cell keeps its own cause', () => {
    const found = causes(
      network(5, 4, (cell) => (cell === BAD ? { uplink: lossOf(25) } : { uplink: lossOf(4) })),
    );
    expect(found[BAD]).toBe('uplink-loss');
    expect(Object.values(found).filter((cause) => cause === 'core')).toHaveLength(14);
  });

  test.each(['holds the change', 'comes before it'])('a gap in the window that %s', (where) => {
    const [from, to] = [sector(1), BAD];
    const gap = { ...lossOf(5), worstLost: 50 };
    const moves = [1, 2, 3].flatMap((at) => {
      const call = `mover-${at}`;
      const [before, during] = where === 'comes before it' ? [gap, {}] : [{}, gap];
      return [
        ...callsIn(from, 1, { uplink: { call, ...before }, downlink: { call } }),
        callsIn(to, 1, { uplink: { call, from, to, firstUs: 5e6, ...during } })[0],
      ];
    });
    expect(causes(moves)).toEqual({ [from]: 'handover', [to]: 'handover' });
    for (const { cell, findings } of diagnose(moves)) {
      expect(findings[0].neighbour).toEqual({ from, to, cell: cell === to ? from : to });
    }
  });

  test('one-way audio is blamed on the cell where it began', () => {
    const silent = { expected: 0, scoredMs: 0, silentMs: 20_000 };
    const began = callsIn(BAD, 3, { uplink: silent });
    const carried = began.map((sample) => ({ ...sample, cell: sector(3), firstUs: 20e6 }));
    expect(causes([...carried, ...began])).toEqual({ [BAD]: 'one-way-audio' });
  });
});
