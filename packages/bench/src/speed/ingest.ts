// Kafka to stored rows: a sender, the broker, one consumer, ClickHouse and the API on the same cores.
import { ok } from 'node:assert';
import { cpus } from 'node:os';
import type { Store } from '@cellmos/store';
import { district, DISTRICT_CALLS, type District, TICK_MS } from './district.ts';
import type { Figure } from './figure.ts';
import { percentile } from './percentile.ts';
import { Pipeline } from './pipeline.ts';
import { metricsOf, Servers } from './servers.ts';

/** The load of the soak, and its length. */
const CALLS = Number(process.env.BENCH_CALLS ?? 18_000);
const SOAK_S = Number(process.env.BENCH_SOAK_S ?? 120);
const LATENCY_S = 30;
/** The simulator sets up all its calls in the first seconds, so those are sent but not timed. */
const WARM_UP_S = 12;
/** The soak's overview is read as often as a wall screen reads it. */
const SCREEN_MS = 5000;

const ticksIn = (seconds: number): number => (seconds * 1000) / TICK_MS;
const FIRST = ticksIn(WARM_UP_S);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const rounded = (value: number, step = 1): string =>
  (Math.round(value / step) * step).toLocaleString('en');
const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;

/** So far, in µs: of the consumer, ClickHouse, this sender, and the whole machine. */
async function cpuOf({ consumer, store }: Pipeline): Promise<number[]> {
  const [engine] = await store.database.select<{ us: number }>(
    `SELECT sum(value) AS us FROM system.events
     WHERE event IN ('UserTimeMicroseconds', 'SystemTimeMicroseconds')`,
  );
  ok(engine);
  const { user, system } = process.cpuUsage();
  return [
    1e6 * (await metricsOf(consumer))('process_cpu_seconds_total'),
    engine.us,
    user + system,
    1000 * sum(cpus().map(({ times }) => times.user + times.nice + times.sys + times.irq)),
  ];
}

async function* soak(pipeline: Pipeline, { ticks }: District): AsyncGenerator<Figure> {
  const paced = ticks.slice(FIRST, FIRST + ticksIn(SOAK_S));
  const prepared = await pipeline.prepare(paced);
  const before = await cpuOf(pipeline);
  const delaysMs = await pipeline.pace(prepared, SCREEN_MS);
  const shownMs = performance.now();
  const mib = (await metricsOf(pipeline.consumer))('process_resident_memory_bytes') / 2 ** 20;
  await pipeline.untilSettled();
  const settlingMs = performance.now() - shownMs;
  const summaries = pipeline.copies * sum(paced.map((tick) => tick.summaries.length));
  const [consumerUs, storeUs, senderUs, allUs] = (await cpuOf(pipeline)).map((us, index) =>
    rounded((us - (before[index] ?? 0)) / summaries),
  );
  const quarter = delaysMs.length / 4;
  const worst = [0, 1, 2, 3].map((n) =>
    Math.max(...delaysMs.slice(n * quarter, (n + 1) * quarter)),
  );
  yield {
    name: `Kafka to the API, through ${SOAK_S} s of ${rounded(CALLS)} calls in real time`,
    measured: `the worst lag in each quarter was ${worst.map(seconds).join(', ')}; every rollup was finished ${seconds(settlingMs)} later`,
    target: '50,000 calls, lag flat',
  };
  yield {
    name: `CPU for each of those summaries (${rounded(summaries / SOAK_S, 100)} a second), until every rollup was finished`,
    measured: `${allUs} µs on the machine: ${consumerUs} in the consumer (${rounded(mib, 10)} MiB), ${storeUs} in ClickHouse, ${senderUs} in the sender`,
    target: 'reported',
  };
}

async function* latency(pipeline: Pipeline, { startUs, ticks }: District): AsyncGenerator<Figure> {
  const paced = ticks.slice(FIRST, FIRST + ticksIn(LATENCY_S));
  const delaysMs = await pipeline.pace(await pipeline.prepare(paced), 0);
  await pipeline.untilSettled();
  const windows = paced.flatMap(({ summaries }, index) =>
    summaries
      .filter(({ timing }) => timing.length > 0)
      .map(({ endUs }) => ({
        inProbeMs: (FIRST + index) * TICK_MS - (endUs - startUs) / 1000,
        afterMs: delaysMs[index] ?? NaN,
      })),
  );
  const spread = (valuesMs: number[]): string =>
    `${seconds(percentile(valuesMs, 99))} at p99, ${seconds(percentile(valuesMs, 50))} at the median`;
  yield {
    name: `A window's last packet to the API's overview, through ${LATENCY_S} s of ${rounded(pipeline.copies * DISTRICT_CALLS)} calls`,
    measured: spread(windows.map(({ inProbeMs, afterMs }) => inProbeMs + afterMs)),
    target: '5 s at p99',
  };
  yield {
    name: 'Its two parts: until the probe sends the window; from then on',
    measured: `${spread(windows.map(({ inProbeMs }) => inProbeMs))}; ${spread(windows.map(({ afterMs }) => afterMs))}`,
    target: 'reported',
  };
}

/** By how long they are kept, once merged. */
async function storedBytes({ database }: Store): Promise<number[]> {
  const tables = [
    'windows',
    'stream_minutes',
    'link_minutes',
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
       table = 'windows' OR table LIKE '%minutes' OR table = 'periods' AND partition LIKE '(5000000,%', 0,
       table != 'periods' OR partition LIKE '(60000000,%', 1, 2) AS kind
     FROM system.parts WHERE database = currentDatabase() AND active AND table IN {tables:Array(String)}
     GROUP BY kind ORDER BY kind`,
    { tables },
  );
  return kinds.map(({ bytes }) => bytes);
}

async function* size({ store }: Pipeline, { callMinutes }: District): AsyncGenerator<Figure> {
  const bytes = await storedBytes(store);
  const [windows, calls, totals] = bytes.map((part) => rounded(part / callMinutes, 10));
  yield {
    name: 'Stored bytes per call-minute',
    measured: `${rounded(sum(bytes) / callMinutes, 10)}: ${windows} kept with windows, ${calls} with calls, ${totals} with totals`,
    target: 'reported',
  };
}

export async function* ingestFigures(): AsyncGenerator<Figure> {
  const servers = new Servers();
  try {
    const addresses = await Promise.all([servers.launch('kafka'), servers.launch('clickhouse')]);
    const traffic = await district(WARM_UP_S + Math.max(SOAK_S, LATENCY_S) + 1);
    const runs = [
      // One copy, since copies of the same timing would compress to nothing.
      { work: size, calls: DISTRICT_CALLS, opening: traffic.ticks.length },
      { work: soak, calls: CALLS, opening: FIRST },
      { work: latency, calls: CALLS / 2, opening: FIRST },
    ];
    for (const { work, calls, opening } of runs) {
      const copies = Math.ceil(calls / DISTRICT_CALLS);
      const pipeline = await Pipeline.open(servers, addresses, work.name, copies);
      try {
        await pipeline.deliver(traffic.ticks.slice(0, opening));
        yield* work(pipeline, traffic);
        await pipeline.check();
      } finally {
        await pipeline.close();
      }
    }
  } finally {
    await servers.close();
  }
}
