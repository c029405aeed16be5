import type { CallRecord, StreamWindow } from '@cellmos/scoring';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import {
  getCall,
  getCell,
  getOverview,
  listCalls,
  listCells,
  listUnclaimedStreams,
  openTemporaryStore,
  resolveRange,
  type Store,
} from '../index.ts';
import {
  SAMPLE_CELL,
  SAMPLE_START_US,
  sampleCall,
  sampleLink,
  sampleScore,
  sampleSide,
  sampleWindow,
} from '../sample-rows.ts';

let store: Store;
beforeEach(async () => void (store = await openTemporaryStore()));
afterEach(() => store.close());

const PAGE = { limit: 50, offset: 0 };

async function deliver(...rows: (StreamWindow | CallRecord)[]) {
  for (const row of rows) {
    if ('revision' in row) store.writer.call(row);
    else store.writer.window(row);
  }
  await store.refresh();
}

const range = async (asked = {}) => (await resolveRange(store.database, asked))!;
const cell = async (asked = {}) =>
  (await getCell(store.database, SAMPLE_CELL, await range(asked)))!;
const call = async () => (await getCall(store.database, 'call-1'))!;
const overview = async () => getOverview(store.database, await range());

/** Reads every tier in turn: the finest for the first range, whole days for the last. */
async function cellAtEveryTier() {
  const dayStartUs = SAMPLE_START_US - 10 * 3600e6;
  const details = [];
  for (const spanS of [115, 300, 1200, 7200]) {
    details.push(await cell({ fromUs: SAMPLE_START_US, toUs: SAMPLE_START_US + spanS * 1e6 }));
  }
  return [...details, await cell({ fromUs: dayStartUs, toUs: dayStartUs + 86400e6 })];
}

describe('rows delivered more than once', () => {
  it('count once, within a batch, across batches and after a merge', async () => {
    const rows = [sampleCall(), sampleWindow(0, { links: [sampleLink({ lost: 5 })] })];
    await deliver(...rows, ...rows, sampleWindow(65));
    const first = [await overview(), await call()];
    await deliver(...rows);
    expect([await overview(), await call()]).toEqual(first);
    for (const detail of await cellAtEveryTier()) {
      expect(detail).toMatchObject({ calls: 1, uplink: { expected: 500, lossPercent: 1 } });
    }
    await store.database.run('OPTIMIZE TABLE windows FINAL');
    await store.database.run('OPTIMIZE TABLE periods FINAL');
    expect([await overview(), await call()]).toEqual(first);
    expect((await call()).streams).toMatchObject([{ packets: 500 }]);
  });

  it('move to their call when its signalling comes late, and stay there', async () => {
    const unclaimed = sampleWindow(0, { callKey: null, links: [] });
    await deliver(unclaimed);
    expect((await overview()).totals).toMatchObject({ unattributedStreams: 1, calls: 0 });
    await deliver(sampleCall(), sampleWindow(0));
    await deliver(unclaimed);
    expect((await overview()).totals).toMatchObject({
      unattributedStreams: 0,
      calls: 1,
      streams: { expected: 250 },
    });
    expect((await call()).windows).toHaveLength(1);
  });

  it('leave the call and the cell that they were first put in', async () => {
    await deliver(sampleCall(), sampleWindow(0));
    const links = [sampleLink({ cell: '001-01-9' })];
    await deliver(sampleCall({ callKey: 'call-2' }), sampleWindow(0, { callKey: 'call-2', links }));
    await store.database.run('OPTIMIZE TABLE periods FINAL');
    expect((await call()).call.quality).toBeNull();
    expect((await overview()).worstCells).toMatchObject([
      { cell: '001-01-9', calls: 1 },
      { cell: SAMPLE_CELL, uplink: null },
    ]);
  });
});

describe('a stream at two probes', () => {
  const seenBy = (probeId: string, atSeconds: number, uplinkLost: number, downlinkLost: number) =>
    sampleWindow(atSeconds, {
      probeId,
      packets: 250 - uplinkLost,
      lost: uplinkLost,
      links: [
        sampleLink({ lost: uplinkLost }),
        sampleLink({ direction: 'downlink', side: 'callee', lost: downlinkLost }),
      ],
    });

  it('counts each link at the probe nearest to it, whichever reports first', async () => {
    await deliver(sampleCall(), seenBy('core', 0, 25, 10), seenBy('core', 58, 25, 10));
    // Its clock is ahead, so its second window falls in another minute.
    await deliver(seenBy('edge', 3, 5, 30));
    await deliver(seenBy('edge', 61, 5, 30));
    for (const detail of await cellAtEveryTier()) {
      expect(detail.uplink).toMatchObject({ expected: 500, lost: 10 });
      expect(detail.downlink).toMatchObject({ expected: 500, lost: 20 });
    }
    const { streams, windows, call: summary } = await call();
    expect(streams).toMatchObject([{ probeId: 'edge', packets: 490 }]);
    expect(windows).toHaveLength(2);
    expect(summary.quality).toMatchObject({ expected: 500 });
    expect((await overview()).totals.streams).toMatchObject({ expected: 500, lost: 10 });
  });

  it('is not counted at a probe that saw only a clean part of it', async () => {
    await deliver(seenBy('a', 0, 0, 0), seenBy('b', 0, 0, 0), seenBy('b', 5, 50, 0));
    expect((await cell()).uplink).toMatchObject({ expected: 500, lost: 50 });
  });
});

describe('a revised call', () => {
  const moved = sampleCall({
    revision: 2,
    mobility: 'moving',
    caller: sampleSide({ mobility: 'moving' }),
    lastEventUs: SAMPLE_START_US + 100e6,
  });
  const links = [sampleLink(), sampleLink({ direction: 'downlink', side: 'callee' })];

  it("makes the moving side's earlier windows moving, and not the other side's", async () => {
    await deliver(sampleCall(), sampleWindow(0, { links }), sampleWindow(70, { links }));
    expect((await cell()).mobility.stationary.uplink).toMatchObject({ mos: 4 });
    await deliver(moved);
    await deliver(sampleCall());
    for (const { mobility, worstCalls } of await cellAtEveryTier()) {
      expect(mobility.stationary).toMatchObject({ uplink: null, downlink: { mos: 4 } });
      expect(mobility.moving).toMatchObject({
        uplink: { r: 105, mos: 4.25, mosNetwork: 3.75, expected: 500 },
        downlink: null,
      });
      expect(worstCalls).toMatchObject([{ inCell: { uplink: { mos: 4.25 } } }]);
    }
    const { call: summary, streams, windows } = await call();
    expect([summary.quality!.mos, streams[0]!.mos, windows[0]!.mos]).toEqual([4.25, 4.25, 4.25]);
    expect(windows[0]!.links).toMatchObject([
      { mobility: 'moving', mos: 4.25 },
      { mobility: 'stationary', mos: 4 },
    ]);

    await deliver(sampleCall({ revision: 3 }));
    expect((await cell()).mobility.moving.both).toBeNull();
  });

  it('puts a window with a cell change in the handover class alone', async () => {
    const handover = { from: null, to: null };
    await deliver(moved, sampleWindow(0), sampleWindow(5, { links: [sampleLink({ handover })] }));
    const { mobility } = await cell();
    expect([mobility.moving.both!.speechMs, mobility.handover.both!.speechMs]).toEqual([
      5000, 5000,
    ]);
    expect((await call()).windows.map((w) => w.links[0]!.handover)).toEqual([null, handover]);
  });

  it('is listed once when its start moves to the day before', async () => {
    const midnightUs = SAMPLE_START_US + 14 * 3600e6;
    await deliver(sampleCall({ startUs: midnightUs + 1e6 }));
    await deliver(sampleCall({ revision: 2, startUs: midnightUs - 1e6 }));
    const listed = await listCalls(store.database, await range(), { sort: 'newest', ...PAGE });
    expect(listed).toMatchObject({ total: 1, calls: [{ startUs: midnightUs - 1e6 }] });
  });
});

describe('totals', () => {
  it("count a cell's calls with or without media, in every hour that they last", async () => {
    const lastEventUs = SAMPLE_START_US + 4000e6;
    await deliver(
      sampleCall(),
      sampleWindow(0),
      sampleCall({ callKey: 'busy', outcome: 'busy', answerUs: null }),
      sampleCall({ callKey: 'long', lastEventUs }),
    );
    expect((await cell()).calls).toBe(3);
    expect((await cell({ fromUs: lastEventUs - 10e6 })).calls).toBe(1);
  });

  it('weight by speech, net off late packets, and leave the unmeasured null', async () => {
    const withLink = (atSeconds: number, changes: object) =>
      sampleWindow(atSeconds, { links: [sampleLink({ discarded: null, ...changes })] });
    await deliver(
      withLink(0, { speechMs: 1000, lost: 2, score: sampleScore({ mosNetwork: 2, lossCost: 30 }) }),
      withLink(5, { speechMs: 3000, lost: -3, score: sampleScore({ mosNetwork: 4 }) }),
      withLink(10, { speechMs: 4000, score: null }),
      withLink(15, { speechMs: 0, expected: 0, silent: true, score: null, jitterMs: null }),
    );
    const { uplink, downlink, trend } = await cell();
    expect(uplink).toMatchObject({
      mosNetwork: 3.5,
      impairedPercent: 25,
      lossPercent: 0,
      lost: 0,
      discardPercent: null,
      legRttMs: null,
      silentMs: 5000,
    });
    expect(downlink).toBeNull();
    expect(trend.map((point) => point.uplink!.mosNetwork)).toEqual([2, 4, null, null]);
    expect(trend.map((point) => point.uplink!.lossPercent)).toEqual([0.8, 0, 0, null]);
  });

  it('rank cells by what the network took in the worse direction, not by codec', async () => {
    const inCell = (name: string, ...links: object[]) =>
      sampleWindow(0, {
        streamId: name,
        links: links.map((changes) => sampleLink({ cell: name, ...changes })),
      });
    await deliver(
      inCell('old-codec', { score: sampleScore({ codecCost: 60, mosNetwork: 2 }) }),
      inCell('unscored', { score: null }),
      inCell('both', { score: sampleScore({ lossCost: 7 }) }),
      inCell('downlink', {}, { direction: 'downlink', score: sampleScore({ delayCost: 9 }) }),
      inCell('wired', { access: 'fixed' }),
    );
    const ranked = async (page = PAGE) => {
      const list = await listCells(store.database, await range(), { sort: 'worst', ...page });
      return [list.total, ...list.cells.map((row) => `${row.cell} ${row.networkCost}`)];
    };
    expect(await ranked()).toEqual([
      4,
      'downlink 12',
      'both 8.5',
      'old-codec 3.5',
      'unscored null',
    ]);
    expect(await ranked({ limit: 1, offset: 1 })).toEqual([4, 'both 8.5']);
  });

  it('cover a stream across an hour, and captures years apart', async () => {
    const unclaimed = (atSeconds: number, streamId: string) =>
      sampleWindow(atSeconds, { streamId, callKey: null, codec: null, score: null });
    await deliver(unclaimed(3595, 'a'), unclaimed(3600, 'a'), unclaimed(5 * 365 * 86400, 'b'));
    const { totals, trend } = await overview();
    expect(totals.streams).toMatchObject({ expected: 750, mos: null });
    expect(trend.map((point) => point.streams!.expected)).toEqual([500, 250]);
    const list = await listUnclaimedStreams(store.database, await range(), {
      sort: 'newest',
      ...PAGE,
    });
    expect(list.streams).toMatchObject([
      { streamId: 'b', packets: 250 },
      { streamId: 'a', packets: 500, codec: null, band: null, rttMs: null },
    ]);
  });
});
