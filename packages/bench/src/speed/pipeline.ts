import { deepStrictEqual, ok } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import type { OverviewResponse } from '@cellmos/api/contract';
import { Producer } from '@cellmos/kafka';
import { openStore, type Store } from '@cellmos/store';
import { expectedOf, recordsOf, type Tick, TICK_MS } from './district.ts';
import { PARTITIONS, Sender } from './sender.ts';
import { ask, type Command, type Servers } from './servers.ts';

const POLL_MS = 250;
const PATIENCE_MS = 900_000;

/** The packets that the network's periods of one length count. */
const packetsIn = (periodUs: number): string => `(
  SELECT sum(expected) FROM periods FINAL
  WHERE periodUs = ${periodUs} AND cell = '' AND direction = 'stream')`;

/** A tick's requests, and the packets that have been sent by its end. */
interface Prepared {
  requests: Buffer[];
  expected: number;
}

/** Topics, a consumer, a database and an API of its own, for some copies of the district. */
export class Pipeline {
  private expected = 0;
  private summaries = 0;

  private constructor(
    private readonly name: string,
    readonly copies: number,
    readonly store: Store,
    readonly consumer: Command,
    private readonly api: Command,
    private readonly sender: Sender,
  ) {}

  static async open(
    servers: Servers,
    [broker, clickhouse]: [string, string],
    name: string,
    copies: number,
  ): Promise<Pipeline> {
    const url = `http://${clickhouse}/${name}`;
    const store = await openStore({ url });
    const producer = new Producer(
      { brokers: [broker], topicPrefix: name, partitions: PARTITIONS },
      ['events', 'summaries'],
    );
    // This creates the topics.
    await producer.send([]);
    await producer.close();
    const [consumer, api] = await Promise.all([
      servers.cellmos('ingest', '--kafka', broker, '--topic-prefix', name, '--clickhouse', url),
      servers.cellmos('api', '--clickhouse', url),
    ]);
    return new Pipeline(name, copies, store, consumer, api, new Sender(broker, name));
  }

  /** Packs ticks ahead of their time, and counts them among what has to be stored. */
  async prepare(ticks: Tick[]): Promise<Prepared[]> {
    const prepared: Prepared[] = [];
    for (const tick of ticks) {
      for (const summary of tick.summaries) this.expected += this.copies * expectedOf(summary);
      this.summaries += this.copies * tick.summaries.length;
      const requests = await this.sender.pack(recordsOf(tick, this.copies));
      prepared.push({ requests, expected: this.expected });
    }
    return prepared;
  }

  /** Sends them at once, and waits for every rollup. */
  async deliver(ticks: Tick[]): Promise<void> {
    for (const { requests } of await this.prepare(ticks)) await this.sender.send(requests);
    await this.watch(POLL_MS);
    await this.untilSettled();
  }

  /**
   * Sends them in real time, and reads the overview at most every `restMs`. Returns, for each tick,
   * the time from when it was due until the overview counted as many packets as had then been sent.
   */
  async pace(prepared: Prepared[], restMs: number): Promise<number[]> {
    const zeroMs = performance.now();
    const dueMs = (index: number): number => zeroMs + index * TICK_MS;
    const send = async (): Promise<void> => {
      for (const [index, { requests }] of prepared.entries()) {
        await sleep(Math.max(dueMs(index) - performance.now(), 0));
        await this.sender.send(requests);
      }
    };
    const [sightings] = await Promise.all([this.watch(restMs), send()]);
    return prepared.map(
      ({ expected }, index) =>
        (sightings.find((sighting) => sighting.expected >= expected)?.atMs ?? NaN) - dueMs(index),
    );
  }

  async untilSettled(): Promise<void> {
    const giveUpMs = performance.now() + PATIENCE_MS;
    while ((await this.select<number>('(SELECT count() FROM changes FINAL WHERE done = 0)')) > 0) {
      ok(performance.now() < giveUpMs, 'the rollups were never finished');
      await sleep(2 * POLL_MS);
    }
  }

  /** Every summary must be stored once, in its call, and counted once by every rollup. */
  async check(): Promise<void> {
    const { summaries, expected } = this;
    deepStrictEqual(
      await this.select(`(
        SELECT [count(), countIf(callKey = ''), toUInt64(sum(packets + lost + captureLost))]
        FROM windows FINAL)`),
      [summaries, 0, expected],
    );
    const rollups = ['streams', 'calls'].map(
      (table) => `(SELECT sum(expected) FROM ${table} FINAL)`,
    );
    for (const rollup of [...rollups, packetsIn(60e6), packetsIn(86_400e6)]) {
      deepStrictEqual(await this.select(rollup), expected, rollup);
    }
  }

  async close(): Promise<void> {
    this.sender.close();
    await Promise.all([this.consumer.stop(), this.api.stop()]);
    await this.store.database.run('DROP DATABASE {name:Identifier} SYNC', { name: this.name });
    await this.store.close();
  }

  /** The packets that the API's overview counts, each time that they change, until all have come. */
  private async watch(restMs: number): Promise<{ expected: number; atMs: number }[]> {
    const giveUpMs = performance.now() + PATIENCE_MS;
    const sightings = [];
    for (let shown = 0; shown < this.expected;) {
      ok(performance.now() < giveUpMs, `only ${shown} of ${this.expected} packets came`);
      const next = sleep(POLL_MS);
      // Far cheaper to poll than the overview.
      if ((await this.select<number>(packetsIn(5e6))) > shown) {
        const rested = sleep(restMs);
        shown = (await ask<OverviewResponse>(this.api, 'overview')).totals.streams?.expected ?? 0;
        ok(shown <= this.expected, 'packets were counted twice');
        sightings.push({ expected: shown, atMs: performance.now() });
        if (shown < this.expected) await rested;
      }
      await next;
    }
    return sightings;
  }

  private async select<Value>(expression: string): Promise<Value> {
    const [row] = await this.store.database.select<{ value: Value }>(
      `SELECT ${expression} AS value`,
    );
    ok(row);
    return row.value;
  }
}
