// The rollups' steps one by one, with no refresher to run them in the background.
import type { CallRecord, StreamWindow } from '@cellmos/scoring';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import type { Database, Lane } from '../database.ts';
import { diagnoseRange, getCell, getOverview, openTemporaryStore } from '../index.ts';
import { readSamples, resolveRange, type Store } from '../index.ts';
import { SAMPLE_CELL, SAMPLE_START_US, sampleCall, sampleLink } from '../sample-rows.ts';
import { sampleScore, sampleSide, sampleWindow } from '../sample-rows.ts';
import { DEFAULT_LIMITS, RowWriter } from '../writer.ts';
import { FinestTier } from './finest-tier.ts';
import { Refresh } from './refresh.ts';
import { Versions } from './versions.ts';

type Row = StreamWindow | CallRecord;

let store: Store;
beforeEach(async () => void (store = await openTemporaryStore()));
afterEach(() => store.close());

async function write(rows: Row[], revised: StreamWindow[] = []) {
  const ignore = () => undefined;
  const writer = new RowWriter(store.database, { written: ignore, failed: ignore }, DEFAULT_LIMITS);
  for (const row of rows) {
    if ('revision' in row) writer.call(row);
    else writer.window(row);
  }
  for (const window of revised) writer.revisedWindow(window);
  await writer.close();
}

async function rollups() {
  const tables = ['streams', 'calls', 'cell_calls', 'periods', 'tallies'];
  const tidy = (_: string, value: unknown) =>
    Array.isArray(value)
      ? value.map((item) => JSON.stringify(item)).sort()
      : typeof value === 'number'
        ? Math.round(value * 1000)
        : value;
  const read = async (table: string) => {
    const mixes = table === 'periods' ? ', arraySum(mosMs.values), arraySum(codecMs.values)' : '';
    const rows = await store.database.select(
      `SELECT * EXCEPT (version, mosMs, codecMs) ${mixes} FROM ${table} FINAL`,
    );
    return [table, rows.map((row) => JSON.stringify(row, tidy)).sort()];
  };
  return Object.fromEntries(await Promise.all(tables.map(read)));
}

function seeded(seed: number) {
  return (below: number) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}

/** Calls across the turn of an hour, delivered in rounds, and the rows that should stand in the end. */
function traffic(pick: ReturnType<typeof seeded>, roundCount: number) {
  const rounds = Array.from({ length: roundCount }, () => ({
    rows: [] as Row[],
    revised: [] as StreamWindow[],
  }));
  const latest: Row[] = [];
  const someCell = () => `001-01-${pick(4)}`;
  for (let n = 0; n < 16; n++) {
    const [callKey, firstS] = [`call-${n}`, 3480 + pick(120)];
    const startUs = SAMPLE_START_US + firstS * 1e6;
    const recordOf = (revision: number) => {
      const mobility = pick(2) ? 'moving' : 'stationary';
      const caller = sampleSide({ mobility, cells: [someCell()] });
      return sampleCall({ callKey, revision, startUs, mobility, caller });
    };
    const records = [1, 2, 3].map(recordOf);
    for (const record of records) rounds[pick(roundCount)]!.rows.push(record);
    latest.push(records[2]!);

    for (const probeId of ['a', 'b'].slice(0, 1 + pick(2))) {
      for (let step = 0; step < 30; step++) {
        const scored = () => {
          const handover = pick(10) ? null : { from: someCell(), to: someCell() };
          const score = sampleScore({ lossCost: pick(30), mosNetwork: 2 + pick(8) / 4 });
          const links = [
            sampleLink({ cell: pick(8) ? someCell() : null, lost: pick(9), handover, score }),
            sampleLink({ direction: 'downlink', side: 'callee', cell: someCell(), lost: pick(9) }),
          ];
          const facts = { streamId: `stream-${n}`, callKey, probeId, lost: pick(9), links };
          return sampleWindow(firstS + 5 * step, facts);
        };
        const round = Math.floor((step * (roundCount - 1)) / 30);
        const later = rounds[round + 1 + pick(roundCount - round - 1)]!;
        const last = scored();
        latest.push(last);
        const fate = pick(8);
        const first = [{ ...last, callKey: null, links: [] }, scored()][fate] ?? last;
        rounds[round]!.rows.push(first);
        if (fate < 2) later.revised.push(last);
        if (fate === 2) later.rows.push(last);
        if (fate === 3) later.rows.push({ ...last, callKey: null });
      }
    }
  }
  return { rounds, latest };
}

/** Fails for good at its nth statement, as when its process is killed. */
function dyingAt(nth: number): Database {
  const lane: Lane = (work) =>
    nth-- > 0 ? store.database.connection.query(work) : Promise.reject(new Error('killed'));
  return store.database.through(lane);
}

it('ends as one refresh of the final rows does, through redelivery, revisions and crashes', async () => {
  const pick = seeded(9);
  const { rounds, latest } = traffic(pick, 7);
  let crashes = 0;
  for (const [index, { rows, revised }] of rounds.entries()) {
    await write(rows, revised);
    const refresh = new Refresh(index % 3 === 0 ? store.database : dyingAt(6 + pick(16)));
    await refresh.pass({ isThorough: false }).catch(() => crashes++);
    if (index === 3) await store.database.run('OPTIMIZE TABLE windows FINAL');
  }
  expect(crashes).toBeGreaterThanOrEqual(3);
  await store.refresh();
  const incremental = await rollups();

  await store.close();
  store = await openTemporaryStore();
  await write(latest);
  await store.refresh();
  expect(incremental).toEqual(await rollups());
  expect(incremental.periods.length).toBeGreaterThan(500);
});

describe('a draft', () => {
  const day = { fromUs: SAMPLE_START_US - 10 * 3600e6, toUs: SAMPLE_START_US + 14 * 3600e6 };

  it('shows each new window once in any range, beside what is rolled up', async () => {
    const refresh = new Refresh(store.database);
    await write([sampleCall(), sampleWindow(0), sampleWindow(60)]);
    await refresh.pass({ isThorough: false });
    // Another probe, whose clock is ahead, and a window that comes again.
    await write([sampleWindow(65), sampleWindow(3600), sampleWindow(3607, { probeId: 'b' })]);
    await refresh.draft();
    await write([sampleWindow(60), sampleWindow(65)]);
    await refresh.draft();
    for (const asked of [{}, day]) {
      const range = (await resolveRange(store.database, asked))!;
      const { totals, trend } = await getOverview(store.database, range);
      expect(totals).toMatchObject({ streams: { expected: 1000 }, uplink: { expected: 1000 } });
      expect(trend.reduce((sum, point) => sum + point.streams!.expected, 0)).toBe(1000);
      expect(await getCell(store.database, SAMPLE_CELL, range)).toMatchObject({
        uplink: { expected: 1000 },
        codecs: [{ codec: 'AMR-WB 12.65', speechMs: 20_000 }],
      });
    }
  });

  it('leaves diagnosis the same evidence as the rollups give', async () => {
    const lossy = (atSeconds: number, lost: number) =>
      sampleWindow(atSeconds, { links: [sampleLink({ lost, legRttMs: 200 })] });
    await write([lossy(0, 9), lossy(5, 30), lossy(60, 30), lossy(125, 1)]);
    const span = { fromUs: SAMPLE_START_US, toUs: SAMPLE_START_US + 120e6 };
    const evidence = () =>
      Promise.all([readSamples(store.database, span), diagnoseRange(store.database, span)]);
    const before = await evidence();
    expect(before[0]).toMatchObject([{ lost: 69, worstUs: SAMPLE_START_US + 5e6, rttSumMs: 600 }]);
    await store.refresh();
    await store.database.run(
      'ALTER TABLE windows UPDATE links = [] WHERE 1 SETTINGS mutations_sync = 1',
    );
    expect(await evidence()).toEqual(before);
  });
});

it('corrects in turn as many windows as have come, and never none when idle', () => {
  const tier = new FinestTier(new Versions(store.database));
  const due = [1, 2, 3, 4].map((minuteUs) => ({ minuteUs, windows: 1e9 }));
  expect(tier.affordable(due, 1.5e9)).toEqual(due.slice(0, 2));
  expect(tier.affordable(due, 0.1e9)).toEqual([]);
  expect(tier.affordable(due, 0)).toEqual(due.slice(0, 1));
});
