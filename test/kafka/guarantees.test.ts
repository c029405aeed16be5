// Two probes, two consumers, real Kafka and ClickHouse over HTTP. The tests run in order, on one
// cluster, and each breaks something else.
import { join } from 'node:path';
import type { CellsResponse, ProbesResponse } from '@cellmos/api/contract';
import { create, encodeBatch, MediaSummarySchema } from '@cellmos/messages';
import { describeWithTools, scratchFolder } from '@cellmos/testing';
import kafkajs, { type Admin, type Kafka } from 'kafkajs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cellmos, eventually, freePort, KAFKA_TOOLS, killAll, launch } from './processes.ts';
import { PYTHON, type Process } from './processes.ts';
import { cut, expectSameAsAnalyze, isSip, trafficOf, type Traffic } from './traffic.ts';

const TOPIC = 'cellmos.summaries';
const GROUP = 'cellmos.ingest';

describeWithTools('probes and consumers over Kafka', [...KAFKA_TOOLS, PYTHON], () => {
  const folder = scratchFolder();
  const sent: Traffic[] = [];
  let [kafkaPort, storePort, day] = [0, 0, 0];
  let broker: Process, store: Process, api: Process;
  let consumers: Process[] = [];

  const startBroker = async () => (broker = await launch('kafka', kafkaPort, join(folder, 'k')));
  const startStore = async () => (store = await launch('clickhouse', storePort, join(folder, 'c')));
  const toKafka = () => ['--kafka', `127.0.0.1:${kafkaPort}`, '--port', '0'];
  const toStore = () => ['--clickhouse', `http://127.0.0.1:${storePort}`];
  const startConsumer = () => cellmos(['ingest', ...toKafka(), ...toStore()]);
  const startProbe = (id: string, ...args: string[]) =>
    cellmos(['probe', ...args, ...toKafka(), '--probe-id', id, '--spool', join(folder, id)]);
  const nextTraffic = (...flags: string[]) => trafficOf(folder, ++day, ...flags);

  async function send(id: string, ...files: string[]) {
    const probe = startProbe(id, ...files);
    expect(await probe.exited, probe.stderr).toBe(0);
  }
  const sendBoth = ({ sip, media }: Traffic) => Promise.all([send('sip', sip), send('rtp', media)]);

  async function expectFigures(traffic: Traffic) {
    await expectSameAsAnalyze(api, traffic);
    sent.push(traffic);
  }

  async function asPeer<Answer>(ask: (admin: Admin, kafka: Kafka) => Promise<Answer>) {
    const kafka = new kafkajs.Kafka({ brokers: [`127.0.0.1:${kafkaPort}`], logLevel: 0 });
    const admin = kafka.admin();
    await admin.connect();
    return ask(admin, kafka).finally(() => admin.disconnect());
  }

  const uncommitted = () =>
    asPeer(async (admin) => {
      const sum = (partitions: { offset: string }[]) =>
        partitions.reduce((total, { offset }) => total + Math.max(Number(offset), 0), 0);
      const [committed] = await admin.fetchOffsets({ groupId: GROUP, topics: [TOPIC] });
      return sum(await admin.fetchTopicOffsets(TOPIC)) - sum(committed!.partitions);
    });
  const allCommitted = () => eventually(async () => expect(await uncommitted()).toBe(0));
  const each = (name: string) => Promise.all(consumers.map((one) => one.metric(name)));
  const total = async (name: string) => (await each(name)).reduce((a, b) => a! + b!, 0)!;
  const bothConsume = () =>
    eventually(async () => expect(await each('ingest_partitions')).toEqual([6, 6]));
  const bothAnswer = (status: number) =>
    eventually(async () => {
      for (const consumer of consumers) expect(await consumer.health()).toBe(status);
    });
  async function stopConsumers() {
    expect(await Promise.all(consumers.map((one) => one.stop()))).toEqual([0, 0]);
  }

  beforeAll(async () => {
    [kafkaPort, storePort] = [await freePort(), await freePort()];
    await Promise.all([startBroker(), startStore()]);
    consumers = [startConsumer(), startConsumer()];
    api = cellmos(['api', ...toStore(), '--port', '0']);
    await bothConsume();
  });
  afterAll(killAll);

  it('joins signalling to the media that follows it, and shows both probes as finished', async () => {
    const traffic = await nextTraffic();
    await send('sip', traffic.sip);
    await send('rtp', traffic.media);
    await expectFigures(traffic);
    await eventually(async () =>
      expect((await api.get<ProbesResponse>('probes')).probes).toMatchObject([
        { probeId: 'rtp', state: 'finished', spoolBytes: 0, spoolDrops: 0 },
        { probeId: 'sip', state: 'finished', sources: ['1-sip.pcap'] },
      ]),
    );
    for (const rows of await each('store_rows_written_total{kind="windows"}')) {
      expect(rows).toBeGreaterThan(0);
    }
  });

  it('joins media that is already stored to late signalling, even across SIGTERM', async () => {
    const [first, second] = [await nextTraffic(), await nextTraffic()];
    await send('rtp', first.media, second.media);
    await allCommitted();
    expect(await total('unattributed_windows_total')).toBeGreaterThan(0);
    await send('sip', first.sip);
    await expectFigures(first);

    await stopConsumers();
    consumers = [startConsumer(), startConsumer()];
    await send('sip', second.sip);
    await expectFigures(second);
  });

  it('counts once a file that is sent again, and a stream that two probes see', async () => {
    const traffic = await nextTraffic();
    await Promise.all([sendBoth(traffic), send('all', traffic.whole)]);
    await expectFigures(traffic);
    await sendBoth(traffic);
    await allCommitted();
    await expectSameAsAnalyze(api, traffic);
  });

  it('joins probes whose clocks are 3 s apart', async () => {
    const traffic = await nextTraffic('--moving-share', '0');
    await sendBoth({ ...traffic, sip: cut(traffic.whole, join(folder, 'ahead.pcap'), isSip, 3) });
    await expectFigures(traffic);
  });

  it('commits nothing that is not stored, so kill -9 of a consumer mid-batch loses nothing', async () => {
    const traffic = await nextTraffic();
    await bothConsume();
    await send('sip', traffic.sip);
    await allCommitted();
    store.signal('SIGSTOP');
    await send('rtp', traffic.media);
    await eventually(async () => {
      expect(await consumers[0]!.metric('store_buffered_bytes')).toBeGreaterThan(10_000);
    });
    await consumers.shift()!.stop('SIGKILL');
    expect(await uncommitted()).toBeGreaterThanOrEqual(6);
    store.signal('SIGCONT');
    await expectFigures(traffic);
  });

  it('lets a consumer join, which recovers the calls in progress', async () => {
    const traffic = await nextTraffic();
    await send('sip', traffic.sip);
    await allCommitted();
    consumers.push(startConsumer());
    await bothConsume();
    await send('rtp', traffic.media);
    await expectFigures(traffic);
    expect(await consumers[1]!.metric('unattributed_windows_total')).toBe(0);
  });

  it('spools through a broker restart, and through kill -9 of the probe', async () => {
    const traffic = await nextTraffic();
    await broker.stop();
    const [sip, rtp] = [startProbe('sip', traffic.sip), startProbe('rtp', traffic.media)];
    await bothAnswer(503);
    let bytes: number | undefined = -1;
    await eventually(async () => {
      expect(await rtp.health()).toBe(503);
      const before = bytes;
      expect((bytes = await rtp.metric('probe_spool_bytes'))).toBe(before);
    });
    await rtp.stop('SIGKILL');
    await startBroker();
    await send('rtp');
    expect(await sip.exited).toBe(0);
    await expectFigures(traffic);
    await bothAnswer(200);
  });

  it('pauses while the store is down, and resumes', async () => {
    const traffic = await nextTraffic();
    await store.stop('SIGKILL');
    await sendBoth(traffic);
    await bothAnswer(503);
    expect(await api.health()).toBe(503);
    expect(await uncommitted()).toBeGreaterThan(0);
    await startStore();
    await expectFigures(traffic);
    await bothAnswer(200);
  });

  it('gives the same figures after a replay from offset zero', async () => {
    await stopConsumers();
    await asPeer((admin) => admin.resetOffsets({ groupId: GROUP, topic: TOPIC, earliest: true }));
    expect(await uncommitted()).toBeGreaterThan(100);
    consumers = [startConsumer(), startConsumer()];
    await allCommitted();
    await eventually(async () => {
      const due = 'SELECT count() FROM cellmos.changes FINAL WHERE done = 0';
      const answer = await fetch(`http://127.0.0.1:${storePort}`, { method: 'POST', body: due });
      expect(await answer.text()).toBe('0\n');
    });
    for (const traffic of sent) await expectSameAsAnalyze(api, traffic);
  });

  it('sends poison to the dead-letter topic with its reason, and reads on', async () => {
    const summary = (changes: object) => {
      const flow = { src: '192.0.2.1', dst: '192.0.2.2' };
      const sound = { probeId: 'odd', flow, startUs: 1e15, endUs: 1e15, clockHz: 8000, state: {} };
      const summaries = [create(MediaSummarySchema, { ...sound, ...changes })];
      return Buffer.from(encodeBatch({ summaries }));
    };
    const poison: [string, Buffer | null, RegExp][] = [
      [TOPIC, Buffer.from('not a message'), /not a cellmos batch/],
      [TOPIC, null, /no version/],
      [TOPIC, Buffer.from([0x08, 0x02]), /version 2 is newer/],
      [TOPIC, summary({ startUs: NaN }), /start_us is NaN/],
      [TOPIC, summary({ timing: new Uint8Array([0, 0, 0xff]) }), /does not decode/],
      [TOPIC, Buffer.from('{"packets": -1}'), /packets: /],
      ['cellmos.events', Buffer.from([0xff]), /not a cellmos batch/],
    ];
    const traffic = await nextTraffic();
    await bothConsume();
    await asPeer(async (_, kafka) => {
      const producer = kafka.producer();
      await producer.connect();
      for (const [topic, value] of poison) {
        await producer.send({ topic, messages: [{ value, partition: 0 }] });
      }
      await producer.disconnect();
    });
    await sendBoth(traffic);
    await expectFigures(traffic);
    await allCommitted();
    expect(await total('ingest_dead_letters_total')).toBe(poison.length);

    const letters: { reason: string; topic: string; value: Buffer | null }[] = [];
    await asPeer(async (_, kafka) => {
      const reader = kafka.consumer({ groupId: 'reader', maxWaitTimeInMs: 100 });
      await reader.subscribe({ topic: 'cellmos.dead-letters', fromBeginning: true });
      await reader.run({
        eachMessage: async ({ message: { headers, value } }) =>
          void letters.push({ reason: `${headers?.reason}`, topic: `${headers?.topic}`, value }),
      });
      await eventually(() => expect(letters).toHaveLength(poison.length));
      await reader.disconnect();
    });
    for (const [topic, value, reason] of poison) {
      const kept = value ?? Buffer.alloc(0);
      expect(letters).toContainEqual({ topic, value: kept, reason: expect.stringMatching(reason) });
    }
  });

  it('takes counters by HTTP, beside the consumers', async () => {
    const counters = { packets: 240, lost: 10, codec: 'AMR-WB', direction: 'uplink' };
    const body = JSON.stringify({ ...counters, cell: '001-01-7', start: '2019-05-01T10:00:00Z' });
    const headers = { 'content-type': 'application/json' };
    for (const _ of ['first', 'again']) {
      const response = await api.fetch('/api/v1/summaries', { method: 'POST', headers, body });
      expect(response.status, _).toBe(200);
    }
    await eventually(async () =>
      expect((await api.get<CellsResponse>('cells?to=2019-06-01T00:00:00Z')).cells).toMatchObject([
        { cell: '001-01-7', uplink: { expected: 250, lost: 10 }, downlink: null },
      ]),
    );
    await stopConsumers();
    expect(await api.stop()).toBe(0);
  });
});
