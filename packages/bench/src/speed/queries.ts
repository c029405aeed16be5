// Each query of the dashboard, over HTTP, with a week of 20,000 cells stored.
import { deepStrictEqual } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as Api from '@cellmos/api/contract';
import { openStore, type Database } from '@cellmos/store';
import type { Figure } from './figure.ts';
import { percentile } from './percentile.ts';
import { ask, Servers, type Command } from './servers.ts';
import {
  CALLS,
  cellAt,
  CELLS,
  END_US,
  fillWeek,
  HOURS,
  LISTED_CALLS,
  LISTED_HOURS,
  PACKETS_OF_STREAM,
  START_US,
  WINDOWS_OF_STREAM,
} from './week.ts';

const RUNS = 20;
/** A query that has had this long gets no more runs, and its p95 is then its slowest. */
const BUDGET_MS = 4000;
const MIN_RUNS = 3;
const WEEK = `from=${START_US}&to=${END_US}`;
const PACKETS = CALLS * PACKETS_OF_STREAM;

interface Query {
  name: string;
  target: string;
  run(api: Command, turn: number): Promise<void>;
}

/** `read` picks from the answer what must equal `expected`. */
function query<Answer>(
  name: string,
  path: string | ((turn: number) => string),
  read: (answer: Answer) => unknown[],
  expected: unknown[],
  target = '1 s',
): Query {
  return {
    name,
    target,
    async run(api, turn) {
      const answer = await ask<Answer>(api, typeof path === 'string' ? path : path(turn));
      deepStrictEqual(read(answer), expected, `${name}: ${JSON.stringify(read(answer))}`);
    },
  };
}

function queriesOf(calls: { callKey: string; callId: string }[]): Query[] {
  const cell = (turn: number): string => cellAt(turn * 997);
  const total = (answer: { total: number }): number[] => [answer.total];
  return [
    query<Api.OverviewResponse>(
      'overview',
      `overview?${WEEK}`,
      ({ totals }) => [totals.calls, totals.cells, totals.uplink?.expected],
      [CALLS, CELLS, PACKETS],
    ),
    query<Api.CellsResponse>(
      'cells, worst first',
      `cells?${WEEK}`,
      ({ total, cells }) => [total, cells[0]?.calls, cells[0]?.cell.endsWith('00')],
      [CELLS, HOURS, true],
    ),
    query<Api.MapResponse>('map', `map?${WEEK}`, ({ cells }) => [cells.length], [CELLS]),
    query<Api.MobilityResponse>(
      'mobility',
      `mobility?${WEEK}`,
      ({ mobility }) => [mobility.moving.uplink?.expected],
      [PACKETS / 4],
    ),
    query('neighbour pairs', `pairs?${WEEK}`, total, [CELLS]),
    query('calls, newest first', `calls?${WEEK}`, total, [LISTED_CALLS]),
    query('calls, worst first', `calls?${WEEK}&sort=worst`, total, [LISTED_CALLS]),
    query('calls, by search', (turn) => `calls?${WEEK}&search=${calls[turn]?.callId}`, total, [1]),
    query('unclaimed streams', `streams?${WEEK}`, total, [0]),
    // Each turn has another range, since the API keeps a diagnosis for a while.
    query('causes', (turn) => `diagnosis?from=${START_US + turn * 10_800e6}&to=${END_US}`, total, [
      CELLS,
    ]),
    query<Api.CellResponse>(
      'one cell',
      (turn) => `cells/${cell(turn)}?${WEEK}`,
      ({ calls, uplink, worstCalls }) => [calls, uplink?.expected, worstCalls.length],
      [HOURS, HOURS * PACKETS_OF_STREAM, 10],
      '200 ms',
    ),
    query("one cell's pairs", (turn) => `pairs?${WEEK}&cell=${cell(turn)}`, total, [2], '200 ms'),
    query(
      "one cell's calls",
      (turn) => `calls?${WEEK}&cell=${cell(turn)}`,
      total,
      [LISTED_HOURS],
      '200 ms',
    ),
    query<Api.CallResponse>(
      'one call',
      (turn) => `calls/${calls[turn]?.callKey}`,
      ({ streams, windows }) => [streams.length, windows.length],
      [2, 2 * WINDOWS_OF_STREAM],
      '200 ms',
    ),
  ];
}

async function untilMerged(database: Database): Promise<void> {
  while ((await database.select('SELECT 1 FROM system.merges')).length > 0) await sleep(500);
}

/** The first turn warms up, and is not timed. */
export async function* timeQueries(api: Command, database: Database): AsyncGenerator<Figure> {
  const calls = await database.select<{ callKey: string; callId: string }>(
    `SELECT callKey, callId FROM call_records WHERE startUs >= ${END_US - 3600e6} ORDER BY callId LIMIT ${RUNS + 1}`,
  );
  for (const { name, target, run } of queriesOf(calls)) {
    await run(api, 0);
    const timesMs: number[] = [];
    const stopMs = performance.now() + BUDGET_MS;
    while (timesMs.length < (performance.now() < stopMs ? RUNS : MIN_RUNS)) {
      const startMs = performance.now();
      await run(api, timesMs.length + 1);
      timesMs.push(performance.now() - startMs);
    }
    const [median, p95] = [50, 95].map((percent) => percentile(timesMs, percent).toFixed(0));
    yield {
      name: `Query: ${name}`,
      measured: `${p95} ms at p95, ${median} ms at the median (${timesMs.length} runs)`,
      target,
    };
  }
}

export async function* queryFigures(): AsyncGenerator<Figure> {
  const servers = new Servers();
  try {
    const url = `http://${await servers.launch('clickhouse')}`;
    const store = await openStore({ url });
    await fillWeek(store.database);
    await untilMerged(store.database);
    yield* timeQueries(await servers.cellmos('api', '--clickhouse', url), store.database);
    await store.close();
  } finally {
    await servers.close();
  }
}
