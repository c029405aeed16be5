import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { applyRetention, dataExtent, listProbes, openTemporaryStore } from './index.ts';
import { storedBytes, type ProbeRow, type Store } from './index.ts';
import { Lease } from './rollup/lease.ts';
import { sampleCall, sampleWindow } from './sample-rows.ts';

const DAY_S = 86_400;
const KEEP = { windowDays: 2, callDays: 4, totalDays: 6, maxBytes: Infinity };

let store: Store;
beforeEach(async () => void (store = await openTemporaryStore()));
afterEach(() => store.close());

const count = async (rows: string) => (await store.database.select(`SELECT 1 FROM ${rows}`)).length;

describe('retention', () => {
  it('keeps an old capture for as long as new traffic, and then each table in turn', async () => {
    store.writer.call(sampleCall());
    store.writer.window(sampleWindow(0));
    await store.refresh();
    const heldAfter = async (days: number) => {
      await applyRetention(store.database, KEEP, Date.now() + days * DAY_S * 1000);
      const tables = ['windows', 'call_records', 'streams', 'periods', 'extent'];
      const counts = await Promise.all(tables.map(count));
      return tables.filter((_, index) => counts[index]! > 0).join(' ');
    };
    expect(await heldAfter(1)).toBe('windows call_records streams periods extent');
    expect(await heldAfter(3)).toBe('call_records streams periods extent');
    expect(await heldAfter(5)).toBe('periods extent');
    expect(await heldAfter(7)).toBe('');
    expect(await dataExtent(store.database)).toBeNull();
  });

  it('drops the oldest windows first under a size cap, and never the newest hour', async () => {
    const atSeconds = [0, DAY_S, 2 * DAY_S, 2 * DAY_S + 3600];
    for (const at of atSeconds) store.writer.window(sampleWindow(at));
    await store.refresh();
    const startsUnder = async (maxBytes: number) => {
      await applyRetention(store.database, { ...KEEP, maxBytes });
      const sql = 'SELECT startUs FROM windows ORDER BY startUs';
      return (await store.database.select<{ startUs: number }>(sql)).map((row) => row.startUs);
    };
    const startsUs = atSeconds.map((at) => sampleWindow(at).startUs);
    await store.database.run('SYSTEM STOP MERGES');
    expect(await startsUnder((await storedBytes(store.database)) - 1)).toEqual(startsUs.slice(1));
    expect(await count('streams FINAL')).toBe(4);
    await store.database.run('SYSTEM START MERGES');
    expect(await startsUnder(1)).toEqual(startsUs.slice(3));
  });
});

describe('probes', () => {
  it('are silent once their heartbeats stop unannounced, whatever is replayed', async () => {
    const nowMs = Date.now();
    const beat = (probeId: string, agoS: number, state: ProbeRow['state'] = 'live') =>
      store.writer.probe({
        ...{ probeId, state, lastHeartbeatUs: (nowMs - agoS * 1000) * 1000, version: '1' },
        ...{ sources: [], packetTimeUs: null, packets: 0 },
        ...{ captureDrops: null, spoolBytes: null, spoolDrops: null },
      });
    beat('a', 1);
    beat('a', 500);
    beat('b', 500, 'finished');
    beat('c', 31);
    await store.writer.flush();
    const probes = await listProbes(store.database, nowMs);
    expect(probes.map(({ probeId, state }) => `${probeId} ${state}`)).toEqual([
      'c silent',
      'a live',
      'b finished',
    ]);
  });
});

describe('the lease on the rollups', () => {
  it('has one holder at a time, and is free again after a failure', async () => {
    const leases = [1, 2, 3].map(() => new Lease(store.database));
    const together = await Promise.all(leases.map((lease) => lease.hold(async () => undefined)));
    expect(together.filter(Boolean).length).toBeLessThanOrEqual(1);

    let rivalGotIt: boolean | undefined;
    const failing = leases[0]!.hold(async () => {
      rivalGotIt = await leases[1]!.hold(async () => undefined);
      throw new Error('failed');
    });
    await expect(failing).rejects.toThrow('failed');
    expect(rivalGotIt).toBe(false);
    expect(await leases[1]!.hold(async () => undefined)).toBe(true);
  });

  it('passes on once the claim of a holder that died has lapsed', async () => {
    const claimedAgo = (seconds: number) =>
      store.database.run(`INSERT INTO claims SELECT 'dead', true, 1, now64(3) - ${seconds}`);
    const hold = () => new Lease(store.database).hold(async () => undefined);
    await claimedAgo(11);
    expect(await hold()).toBe(true);
    await claimedAgo(0);
    expect(await hold()).toBe(false);
  });
});
