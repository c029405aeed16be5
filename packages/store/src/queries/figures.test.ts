import type { CallRecord, Handover } from '@cellmos/scoring';
import { afterAll, beforeAll, expect, it } from 'vitest';
import {
  captureLoss,
  getCall,
  getCell,
  getOverview,
  gradeCells,
  listCalls,
  listCells,
  listPairs,
  openTemporaryStore,
  type Store,
} from '../index.ts';
import {
  SAMPLE_START_US,
  sampleCall,
  sampleLink,
  sampleScore,
  sampleSide,
  sampleWindow,
} from '../sample-rows.ts';

const PAGE = { limit: 50, offset: 0 };
const at = (seconds: number) => SAMPLE_START_US + seconds * 1e6;
const range = (fromS: number, toS: number) => ({
  fromUs: at(fromS),
  toUs: at(toS),
  bucketMs: 60_000,
});
/** Read from single calls, from an hour's tallies, and from a day's. */
const [MINUTES, HOUR, DAY] = [range(0, 600), range(0, 3600), range(-36_000, 50_400)];

const move = (atS: number, from: string, to: string, gapMs: number | null): Handover => ({
  side: 'caller',
  atUs: at(atS),
  uncertaintyMs: 0,
  locatedBy: 'gtp-c',
  from,
  to,
  fromBaseStation: null,
  toBaseStation: null,
  gapMs,
});

let store: Store;
const call = (callKey: string, cells: string[], changes: Partial<CallRecord> = {}) =>
  store.writer.call(sampleCall({ callKey, caller: sampleSide({ cells }), ...changes }));
const window = (callKey: string, atS: number, link: object, changes: object = {}) =>
  store.writer.window(
    sampleWindow(atS, { callKey, streamId: callKey, links: [sampleLink(link)], ...changes }),
  );

beforeAll(async () => {
  store = await openTemporaryStore();
  call('failed', ['no-media'], { outcome: 'in-progress', answerUs: null });
  call('busy', ['no-media'], { outcome: 'busy', answerUs: null });
  call('moved', ['a', 'b', 'a', 'b'], {
    faults: ['dropped'],
    endUs: at(80),
    callee: sampleSide({ identity: 'tel:+15550100199', cells: [] }),
    handovers: [move(2, 'a', 'b', 100), move(7, 'b', 'a', null), move(60, 'a', 'b', 300)],
  });
  const mosNetwork = 2.1;
  window('moved', 0, { cell: 'b', handover: { from: 'a', to: 'b' }, lost: 25 });
  window(
    'moved',
    70,
    { cell: 'b', speechMs: 1000, score: sampleScore({ mosNetwork, lossCost: 40 }) },
    { codec: 'AMR', modeKbps: 12.2 },
  );
  call('one-way', ['silent'], { faults: ['one-way-audio'], endUs: at(5) });
  window('one-way', 0, { cell: 'silent', silent: true, score: null, speechMs: 0, expected: 0 });
  call('hidden', []);
  window('hidden', 0, { cell: null, baseStation: '10.0.0.1' }, { packets: 245, lost: 5 });
  window(
    'hidden',
    0,
    { cell: null, baseStation: '10.0.0.1', lost: 20 },
    { probeId: 'b', packets: 220, lost: 25, captureLost: 5 },
  );
  await store.refresh();
  call('failed', ['no-media'], { revision: 2, outcome: 'failed', answerUs: null });
  await store.refresh();
});
afterAll(() => store.close());

it.each([MINUTES, HOUR, DAY])(
  'counts set-ups, drops and pairs alike in any range',
  async (span) => {
    expect((await getOverview(store.database, span)).totals).toMatchObject({
      calls: 5,
      setupSuccessPercent: 80,
      dropPercent: 50,
      oneWayCalls: 1,
      handovers: 3,
    });
    const pairs = [
      { from: 'a', to: 'b', handovers: 2, gapMs: 200, lossPercent: 10, pingPongPercent: 50 },
      { from: 'b', to: 'a', handovers: 1, gapMs: null, lossPercent: null, pingPongPercent: 0 },
    ];
    for (const cell of [undefined, 'b']) {
      expect(await listPairs(store.database, span, { sort: 'gap', cell, ...PAGE })).toEqual({
        total: 2,
        pairs,
      });
    }
  },
);

it('compares with the period before, if that had traffic', async () => {
  expect((await getOverview(store.database, HOUR)).previous).toBeNull();
  const { previous, totals } = await getOverview(store.database, range(3600, 7200));
  expect([previous!.calls, previous!.range, totals.setupSuccessPercent]).toEqual([5, HOUR, null]);
});

it('lists a silent cell first, then base stations and cells with no media too', async () => {
  const { cells } = await listCells(store.database, HOUR, { sort: 'worst', ...PAGE });
  expect(cells).toMatchObject([
    { cell: 'silent', networkCost: null },
    { cell: 'b', dropPercent: 100, attempts: 0 },
    { cell: '@10.0.0.1', calls: 1, uplink: { lossPercent: 0 } },
    { cell: 'a', dropPercent: null, setupSuccessPercent: 100 },
    { cell: 'no-media', calls: 2, setupSuccessPercent: 50, uplink: null },
  ]);
  expect((await gradeCells(store.database, HOUR)).sort()).toEqual([
    ['b', 9.8, false],
    ['silent', null, true],
  ]);
});

it("gives a cell's MOS distribution, codecs and hours", async () => {
  const { mosDistribution, codecs, hours } = (await getCell(store.database, 'b', DAY))!;
  expect(mosDistribution.filter((step) => step.uplinkMs > 0)).toEqual([
    { fromMos: 2, toMos: 2.25, uplinkMs: 1000, downlinkMs: 0 },
    { fromMos: 3.75, toMos: 4, uplinkMs: 5000, downlinkMs: 0 },
  ]);
  expect(codecs).toEqual([
    { codec: 'AMR-WB 12.65', speechMs: 5000 },
    { codec: 'AMR 12.2', speechMs: 1000 },
  ]);
  expect(hours).toEqual([{ timeUs: at(0), networkCost: 9.8333, silent: false }]);
});

it('shows the loss at each probe, apart from what a probe missed', async () => {
  expect((await getCall(store.database, 'hidden'))!.probeViews).toMatchObject([
    { probeId: 'a', lossPercent: 2 },
    { probeId: 'b', lossPercent: 10, captureLost: 5 },
  ]);
  expect((await captureLoss(store.database)).probes[1]).toMatchObject({ probeId: 'b', percent: 2 });
});

it.each([
  [{ search: '+1 (555) 010-0199' }, 'moved'],
  [{ cell: '@10.0.0.1' }, 'hidden'],
])('finds a call by %o', async (filter, callKey) => {
  const found = await listCalls(store.database, HOUR, { sort: 'worst', ...filter, ...PAGE });
  expect(found.calls).toMatchObject([{ callKey }]);
});
