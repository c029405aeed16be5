// Searches all that lies downstream of a probe for what was planted in its capture.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { encodeBatch } from '@cellmos/messages';
import { captureFrom, Probe, readCaptures } from '@cellmos/probe';
import { describeWithTools, scratchFolder } from '@cellmos/testing';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cellmos, eventually, freePort, KAFKA_TOOLS, killAll } from '../kafka/processes.ts';
import { launch, PYTHON, type Process } from '../kafka/processes.ts';
import { CALL_ID, DROP_CAUSE, HASHED, plantedCapture, plantedIn, WITHHELD } from './planted.ts';

const KEY = 'a key for the tests';
const CAPTURE = plantedCapture([4, 9, 2, 7]);

it('finds all that was planted in the capture itself', () => {
  expect(plantedIn(CAPTURE)).toEqual(Object.keys({ ...HASHED, ...WITHHELD }));
});

// A digit is too short to search for.
it('sends the very same bytes whichever digits are keyed', async () => {
  async function sentFor(capture: Uint8Array) {
    const sent = { events: [], summaries: [] };
    const probe = new Probe(
      { probeId: 'one', position: 'core', identityKey: KEY },
      { event: (one) => sent.events.push(one), summary: (one) => sent.summaries.push(one) },
    );
    await readCaptures(probe, [await captureFrom('planted', Readable.from([capture]))]);
    probe.finish();
    return encodeBatch(sent);
  }
  const sent = await sentFor(CAPTURE);
  expect(await sentFor(plantedCapture([1, 0, 8, 3]))).toEqual(sent);
  expect(await sentFor(plantedCapture([4, 9, 2]))).not.toEqual(sent);
});

describeWithTools('what a probe lets out', [...KAFKA_TOOLS, PYTHON], () => {
  const folder = scratchFolder();
  const MODES = { hashed: ['--identity-key', KEY], clear: ['--clear-identities'] };
  const processes: Process[] = [];
  const kept = (process: Process) => (processes.push(process), process);
  const found = { hashed: {}, clear: {} };
  let broker: string;
  let clickhouse: string;
  afterAll(killAll);

  const flagsOf = (mode: string) => ['--kafka', broker, '--topic-prefix', mode, '--port', '0'];
  const probe = (mode: string, ...files: string[]) =>
    kept(
      cellmos(['probe', ...files, ...flagsOf(mode), '--spool', join(folder, mode), ...MODES[mode]]),
    );

  async function spoolOf(mode: string): Promise<Buffer> {
    const stranded = probe(mode, join(folder, 'planted.pcap'));
    const read = () =>
      Buffer.concat(
        readdirSync(join(folder, mode), { withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map(({ name }) => readFileSync(join(folder, mode, name))),
      );
    await stranded.prints(/Messages wait in the spool/);
    await eventually(() => expect(read().includes(DROP_CAUSE)).toBe(true));
    expect(await stranded.stop()).toBe(0);
    return read();
  }

  async function select(database: string, query: string): Promise<Buffer> {
    const response = await fetch(`${clickhouse}?database=${database}`, {
      method: 'POST',
      body: query,
    });
    expect(response.status, query).toBe(200);
    return Buffer.from(await response.arrayBuffer());
  }

  async function storeOf(mode: string): Promise<Buffer> {
    expect(await probe(mode).exited).toBe(0);
    const ingest = kept(
      cellmos(['ingest', ...flagsOf(mode), '--clickhouse', `${clickhouse}/${mode}`]),
    );
    await eventually(async () => {
      const rolledUp = await select(mode, 'SELECT streams, expected FROM calls FINAL WHERE ended');
      expect(String(rolledUp)).toBe('2\t1000\n');
    });
    expect(await ingest.stop()).toBe(0);
    const tables = String(await select(mode, 'SHOW TABLES')).match(/\w+/g)!;
    return Buffer.concat(
      await Promise.all(
        tables.map((name) => select(mode, `SELECT * FROM ${name} FORMAT RowBinary`)),
      ),
    );
  }

  /** Every record's key, headers and value, decompressed. */
  async function topicsOf(mode: string): Promise<Buffer> {
    const kafka = new kafkajs.Kafka({ brokers: [broker], logLevel: 0 });
    const admin = kafka.admin();
    const topics = (await admin.listTopics()).filter((name) => name.startsWith(`${mode}.`));
    const ends = await Promise.all(topics.map((topic) => admin.fetchTopicOffsets(topic)));
    await admin.disconnect();
    const records: Buffer[] = [];
    const consumer = kafka.consumer({ groupId: `search.${mode}`, maxWaitTimeInMs: 200 });
    await consumer.subscribe({ topics, fromBeginning: true });
    await consumer.run({
      async eachMessage({ message: { key, headers, value } }) {
        const parts = [key, ...Object.entries(headers ?? {}).flat(2), value];
        records.push(Buffer.concat(parts.map((part) => Buffer.from(part ?? ''))));
      },
    });
    const total = ends.flat().reduce((sum, { high }) => sum + Number(high), 0);
    await eventually(() => expect(records.length).toBe(total));
    await consumer.disconnect();
    return Buffer.concat(records);
  }

  beforeAll(async () => {
    const eachMode = (place: string, read: (mode: string) => Promise<Buffer>) =>
      Promise.all(Object.keys(MODES).map(async (mode) => (found[mode][place] = await read(mode))));
    writeFileSync(join(folder, 'planted.pcap'), CAPTURE);
    const storePort = await freePort();
    kept(await launch('clickhouse', storePort, join(folder, 'clickhouse')));
    clickhouse = `http://127.0.0.1:${storePort}`;
    const kafkaPort = await freePort();
    broker = `127.0.0.1:${kafkaPort}`;
    await eachMode('spool', spoolOf);
    kept(await launch('kafka', kafkaPort, join(folder, 'kafka')));
    await eachMode('store', storeOf);
    await eachMode('topics', topicsOf);
  });

  it.each(['spool', 'topics', 'store'])('has the call, and nothing planted, in the %s', (place) => {
    expect(found.hashed[place].includes(CALL_ID)).toBe(true);
    expect(plantedIn(found.hashed[place])).toEqual([]);
  });

  it.each(['spool', 'topics', 'store'])(
    'has the identities, and no more, in the %s under --clear-identities',
    (place) => expect(plantedIn(found.clear[place])).toEqual(Object.keys(HASHED)),
  );

  it("has nothing planted in any process's log, either way", () => {
    const logs = processes.map(({ stdout, stderr }) => stdout + stderr).join('\n');
    expect(logs).toMatch(/Read 1,0\d\d packets/);
    expect(plantedIn(logs)).toEqual([]);
    expect(logs).not.toContain(KEY);
  });
});
