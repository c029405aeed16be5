// Kafka to stored rows: a sender, the broker, one consumer, ClickHouse and the API on the same cores.
import { deepStrictEqual, ok } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import type { OverviewResponse } from '@cellmos/api/contract';
import { Producer, type OutgoingRecord } from '@cellmos/kafka';
import { openStore, type Store } from '@cellmos/store';
import { district, DISTRICT_CALLS, expectedOf, recordsOf, TICK_MS } from './district.ts';
import type { District, Tick } from './district.ts';
import type { Figure } from './figure.ts';
import { percentile } from './percentile.ts';
import { ask, metricsOf, Servers, type Command } from './servers.ts';

/** The simulator sets up all its calls in the first seconds, so those are sent but not timed. */
const WARM_UP_S = 12;
const STEADY_S = 30;
const FLAT_OUT_CALLS = 10_000;
const REQUEST_BYTES = 900 << 10;
const POLL_MS = 200;
const PATIENCE_MS = 300_000;
const DAY_US = 86_400e6;

const ticksIn = (seconds: number): number => (seconds * 1000) / TICK_MS;
const summariesOf = (ticks: Tick[]): Tick['summaries'] => ticks.flatMap((tick) => tick.summaries);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const rounded = (value: number, step: number): string =>
  (Math.round(value / step) * step).toLocaleString('en');

/** Topics, a consumer, a database and an API of its own, for some copies of the district. */
class Pipeline {
  private expected = 0;
  private summaries = 0;

  private constructor(
    readonly copies: number,
    readonly store: Store,
    readonly consumer: Command,
    private readonly api: Command,
    private readonly producer: Producer,
  ) {}

  static async open(
    servers: Servers,
    [broker, clickhouse]: [string, string],
    name: string,
    copies: number,
  ): Promise<Pipeline> {
    const url = `http://${clickhouse}/${name}`;
    const store = await openStore({ url });
    const producer = new Producer({ brokers: [broker], topicPrefix: name, partitions: 12 }, [
      'events',
      'summaries',
    ]);
    await producer.send([]);
    const [consumer, api] = await Promise.all([
      servers.cellmos('ingest', '--kafka', broker, '--topic-prefix', name, '--clickhouse', url),
      servers.cellmos('api', '--clickhouse', url),
    ]);
    return new Pipeline(copies, store, consumer, api, producer);
  }

  /** Encodes ticks ahead of their time, and counts them among what has to be stored. */
  prepare(ticks: Tick[]): OutgoingRecord[][] {
    this.expected += this.copies * sum(summariesOf(ticks).map(expectedOf));
    this.summaries += this.copies * summariesOf(ticks).length;
    return ticks.map((tick) => recordsOf(tick, this.copies));
  }

  async send(records: OutgoingRecord[]): Promise<void> {
    for (let from = 0, to = 0; from < records.length; from = to) {
      for (let bytes = 0; (bytes += records[to]?.value.length ?? Infinity) < REQUEST_BYTES;) to++;
      await this.producer.send(records.slice(from, to));
    }
  }

  /** Calls `seen` with the packets that the API's overview counts, each time that they change. */
  async watch(seen: (expected: number) => void = () => undefined): Promise<void> {
    const giveUpMs = performance.now() + PATIENCE_MS;
    for (let shown = 0; shown < this.expected; await sleep(POLL_MS)) {
      ok(performance.now() < giveUpMs, `only ${shown} of ${this.expected} packets came`);
      // Far cheaper to poll than the overview.
      const [rolled] = await this.store.database.select<{ expected: number }>(
        `SELECT sum(expected) AS expected FROM periods FINAL
         WHERE periodUs = ${DAY_US} AND cell = '' AND direction = 'stream'`,
      );
      if (!rolled || rolled.expected <= shown) continue;
      shown = (await ask<OverviewResponse>(this.api, 'overview')).totals.streams?.expected ?? 0;
      seen(shown);
    }
  }

  /** Every summary must be stored once, and in its call. */
  async check(): Promise<void> {
    const [stored] = await this.store.database.select(
      `SELECT count() AS summaries, countIf(callKey = '') AS unclaimed,
         sum(packets + lost + captureLost) AS expected FROM windows FINAL`,
    );
    deepStrictEqual(stored, { summaries: this.summaries, unclaimed: 0, expected: this.expected });
  }

  async close(): Promise<void> {
    await Promise.all([
      this.producer.close(),
      this.consumer.stop(),
      this.api.stop(),
      this.store.close(),
    ]);
  }
}

async function deliver(pipeline: Pipeline, ticks: Tick[]): Promise<void> {
  await pipeline.send(pipeline.prepare(ticks).flat());
  await pipeline.watch();
}

/** ClickHouse's CPU so far, and the time of the last insert, which a window's version holds. */
async function progressOf({ database }: Store): Promise<{ cpuUs: number; storedMs: number }> {
  const [progress] = await database.select<{ cpuUs: number; storedMs: number }>(
    `SELECT (SELECT max(bitAnd(version, bitShiftLeft(toUInt64(1), 62) - 1)) / 1000 FROM windows) AS storedMs,
       sum(value) AS cpuUs
     FROM system.events WHERE event IN ('UserTimeMicroseconds', 'SystemTimeMicroseconds')`,
  );
  ok(progress);
  return progress;
}

/** The concurrent calls that the pace amounts to, and the CPU for each summary. */
async function flatOut(
  pipeline: Pipeline,
  ticks: Tick[],
): Promise<Record<'storedCalls' | 'calls' | 'consumerUs' | 'storeUs' | 'mib', number>> {
  const records = pipeline.prepare(ticks).flat();
  const [before, storeBefore] = [
    await metricsOf(pipeline.consumer),
    await progressOf(pipeline.store),
  ];
  const startMs = Date.now();
  let shownMs = NaN;
  await Promise.all([pipeline.send(records), pipeline.watch(() => (shownMs = Date.now()))]);
  const [after, storeAfter] = [
    await metricsOf(pipeline.consumer),
    await progressOf(pipeline.store),
  ];
  const cpuS = after('process_cpu_seconds_total') - before('process_cpu_seconds_total');
  const callMs = pipeline.copies * DISTRICT_CALLS * ticks.length * TICK_MS;
  const summaries = pipeline.copies * summariesOf(ticks).length;
  return {
    storedCalls: callMs / (storeAfter.storedMs - startMs),
    calls: callMs / (shownMs - startMs),
    consumerUs: (1e6 * cpuS) / summaries,
    storeUs: (storeAfter.cpuUs - storeBefore.cpuUs) / summaries,
    mib: after('process_resident_memory_bytes') / 2 ** 20,
  };
}

/** A window is visible once the API counts as many packets as had been sent by the end of its tick. */
async function latenciesMs(
  pipeline: Pipeline,
  { startUs, ticks }: District,
  first: number,
  end: number,
): Promise<number[]> {
  const records = pipeline.prepare(ticks.slice(first, end));
  const zeroMs = performance.now() - first * TICK_MS;
  const sightings: { expected: number; atMs: number }[] = [];
  const send = async (): Promise<void> => {
    for (const [index, ofTick] of records.entries()) {
      await sleep(Math.max(zeroMs + (first + index) * TICK_MS - performance.now(), 0));
      await pipeline.send(ofTick);
    }
  };
  await Promise.all([
    send(),
    pipeline.watch((expected) => sightings.push({ expected, atMs: performance.now() - zeroMs })),
  ]);
  let sent = pipeline.copies * sum(summariesOf(ticks.slice(0, first)).map(expectedOf));
  return ticks.slice(first, end).flatMap(({ summaries }) => {
    sent += pipeline.copies * sum(summaries.map(expectedOf));
    const atMs = sightings.find(({ expected }) => expected >= sent)?.atMs ?? NaN;
    return summaries
      .filter(({ timing }) => timing.length > 0)
      .map(({ endUs }) => atMs - (endUs - startUs) / 1000);
  });
}

/** By how long they are kept, once merged. */
async function storedBytes({ database }: Store): Promise<number[]> {
  const tables = [
    'windows',
    'call_records',
    'streams',
    'calls',
    'cell_calls',
    'periods',
    'tallies',
  ];
  for (const table of tables) await database.run(`OPTIMIZE TABLE ${table} FINAL`);
  const kinds = await database.select<{ bytes: number }>(
    `SELECT sum(bytes_on_disk) AS bytes, multiIf(
       table = 'windows' OR table = 'periods' AND partition LIKE '(5000000,%', 0,
       table != 'periods' OR partition LIKE '(60000000,%', 1, 2) AS kind
     FROM system.parts WHERE database = currentDatabase() AND active AND table IN {tables:Array(String)}
     GROUP BY kind ORDER BY kind`,
    { tables },
  );
  return kinds.map(({ bytes }) => bytes);
}

export async function* ingestFigures(): AsyncGenerator<Figure> {
  const servers = new Servers();
  try {
    const addresses = await Promise.all([servers.launch('kafka'), servers.launch('clickhouse')]);
    const traffic = await district();
    const [first, end] = [ticksIn(WARM_UP_S), ticksIn(WARM_UP_S + STEADY_S)];
    const run = async <Result>(
      name: string,
      calls: number,
      opening: Tick[],
      work: (pipeline: Pipeline) => Promise<Result>,
    ): Promise<Result> => {
      const pipeline = await Pipeline.open(
        servers,
        addresses,
        name,
        Math.ceil(calls / DISTRICT_CALLS),
      );
      try {
        await deliver(pipeline, opening);
        const result = await work(pipeline);
        await pipeline.check();
        return result;
      } finally {
        await pipeline.close();
      }
    };

    // One copy, since copies of the same timing would compress to nothing.
    const bytes = await run('size', DISTRICT_CALLS, traffic.ticks, ({ store }) =>
      storedBytes(store),
    );
    const [windows, calls, totals] = bytes.map((part) => rounded(part / traffic.callMinutes, 10));
    yield {
      name: 'Stored bytes per call-minute',
      measured: `${rounded(sum(bytes) / traffic.callMinutes, 10)}: ${windows} kept with windows, ${calls} with calls, ${totals} with totals`,
      target: 'reported',
    };

    const warmUp = traffic.ticks.slice(0, first);
    const rate = await run('rate', FLAT_OUT_CALLS, warmUp, (pipeline) =>
      flatOut(pipeline, traffic.ticks.slice(first, end)),
    );
    yield {
      name: `Kafka to the store, from ${STEADY_S} s of ${rounded(FLAT_OUT_CALLS, 1)} calls sent at once`,
      measured: `the pace of ${rounded(rate.storedCalls, 100)} concurrent calls to stored rows, and of ${rounded(rate.calls, 100)} to finished rollups`,
      target: '50,000 calls',
    };
    yield {
      name: 'CPU for each of those summaries, with its share of the signalling',
      measured: `${rounded(rate.consumerUs, 1)} µs in the consumer (${rounded(rate.mib, 10)} MiB), ${rounded(rate.storeUs, 1)} µs in ClickHouse`,
      target: 'reported',
    };

    const half = Math.ceil(rate.calls / 2 / DISTRICT_CALLS) * DISTRICT_CALLS;
    const delaysMs = await run('latency', half, warmUp, (pipeline) =>
      latenciesMs(pipeline, traffic, first, end),
    );
    const [median, p99] = [50, 99].map((percent) =>
      (percentile(delaysMs, percent) / 1000).toFixed(1),
    );
    yield {
      name: `A window's last packet to the API's overview, through ${STEADY_S} s of ${rounded(half, 1)} calls`,
      measured: `${p99} s at p99, ${median} s at the median`,
      target: '5 s at p99',
    };
  } finally {
    await servers.close();
  }
}
