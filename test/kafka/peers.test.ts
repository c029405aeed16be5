// One broker with a plain and a secured listener, other people's producers, and `serve --kafka`.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CellsResponse, ProbesResponse } from '@cellmos/api/contract';
import { Producer } from '@cellmos/kafka';
import { describeWithTools, scratchFolder } from '@cellmos/testing';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { cellmos, eventually, freePort, KAFKA_TOOLS, killAll, launch } from './processes.ts';
import type { Process } from './processes.ts';
import { expectSameAsAnalyze, trafficOf, type Traffic } from './traffic.ts';

const PASSWORD = 'made up for this test';
const TOOLS = [
  ...KAFKA_TOOLS,
  { name: 'kcat', install: 'apt-get install kcat' },
  { name: 'openssl', install: 'apt-get install openssl' },
];

describeWithTools("Kafka with other people's producers and settings", TOOLS, () => {
  const folder = scratchFolder();
  const path = (name: string) => join(folder, name);
  let [plain, secured] = ['', ''];
  let serve: Process;
  let traffic: Traffic;

  const kcat = (input: string | Buffer, ...args: string[]) =>
    execFileSync('kcat', ['-b', plain, ...args], { input, encoding: 'utf8' });
  const probe = (id: string, args: string[], env?: Record<string, string>) =>
    cellmos(['probe', '--probe-id', id, '--spool', path(id), '--port', '0', ...args], env);
  const signIn = (mechanism: string) => [
    ...[traffic.sip, '--kafka', secured, '--kafka-ca', path('cert.pem')],
    ...['--kafka-sasl', mechanism, '--kafka-username', 'probe'],
  ];
  const probeNamed = async (id: string) =>
    (await serve.get<ProbesResponse>('probes')).probes.find(({ probeId }) => probeId === id);

  beforeAll(async () => {
    const [port, securedPort] = [await freePort(), await freePort()];
    [plain, secured] = [`127.0.0.1:${port}`, `127.0.0.1:${securedPort}`];
    const certify = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=broker
      -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem`;
    execFileSync('openssl', certify.split(/\s+/), { cwd: folder, stdio: 'pipe' });
    const pem = ['key.pem', 'cert.pem'].map((name) => readFileSync(path(name), 'utf8'));
    writeFileSync(path('broker.pem'), pem.join(''));
    writeFileSync(path('password'), `${PASSWORD}\n`);
    const login = (mechanism: string, module: string, users = '') =>
      `listener.name.sasl_ssl.${mechanism}.sasl.jaas.config=` +
      `org.apache.kafka.common.security.${module} required ${users};`;
    const properties = [
      `listeners=PLAINTEXT://${plain},SASL_SSL://${secured},CONTROLLER://127.0.0.1:\${controllerPort}`,
      'ssl.keystore.type=PEM',
      `ssl.keystore.location=${path('broker.pem')}`,
      'sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256,SCRAM-SHA-512',
      login('plain', 'plain.PlainLoginModule', `user_probe="${PASSWORD}"`),
      login('scram-sha-256', 'scram.ScramLoginModule'),
      login('scram-sha-512', 'scram.ScramLoginModule'),
    ];
    writeFileSync(path('secured.properties'), properties.join('\n'));
    await launch(
      ...(['kafka', port, path('kafka'), '--properties', path('secured.properties')] as const),
      ...[256, 512].map(
        (bits) => `--add-scram=SCRAM-SHA-${bits}=[name=probe,password=${PASSWORD}]`,
      ),
    );
    serve = cellmos([
      ...['serve', '--port', '0', '--data', path('data'), '--kafka', secured],
      ...['--kafka-ca', path('cert.pem'), '--kafka-sasl', 'scram-sha-512'],
      ...['--kafka-username', 'probe', '--kafka-password-file', path('password')],
    ]);
    traffic = await trafficOf(folder, 1);
    await eventually(async () => expect(await serve.health()).toBe(200));
  });
  afterAll(killAll);

  it.each(['plain', 'scram-sha-256'])('signs in over TLS with %s', async (mechanism) => {
    const sender = probe(mechanism, signIn(mechanism), { CELLMOS_KAFKA_PASSWORD: PASSWORD });
    expect(await sender.exited, sender.stderr).toBe(0);
    await eventually(async () => expect((await probeNamed(mechanism))?.state).toBe('finished'));
  });

  it('names a wrong password, and a certificate that it does not trust', async () => {
    const wrong = probe('wrong', signIn('scram-sha-512'), { CELLMOS_KAFKA_PASSWORD: 'mistyped' });
    expect(await wrong.exited).toBe(2);
    expect(wrong.stderr).toMatch(/cellmos: cannot use Kafka: .*authentication failed.*\n$/i);
    expect(wrong.stderr).not.toContain('mistyped');
    const wary = probe('wary', [traffic.sip, '--kafka', secured, '--kafka-tls']);
    expect(await wary.exited).toBe(2);
    expect(wary.stderr).toMatch(/cellmos: cannot use Kafka: .*self.signed certificate/);
  });

  it('gives the figures of analyze from the embedded store', async () => {
    expect(await probe('rtp', [traffic.media, '--kafka', plain]).exited).toBe(0);
    await expectSameAsAnalyze(serve, traffic);
  });

  it("scores kcat's JSON in every compression codec", async () => {
    const codecs = ['none', 'gzip', 'snappy', 'lz4', 'zstd'];
    for (const [index, codec] of codecs.entries()) {
      // Enough to fill several of LZ4's blocks, and for librdkafka to think compression worthwhile.
      const lines = Array.from({ length: 500 }, (_, stream) =>
        JSON.stringify({
          ...{ probeId: codec, streamId: `${codec} ${stream}`, start: '2019-05-01T10:00:00Z' },
          ...{ packets: 245, lost: 5, jitterMs: 4, rttMs: 90, codec: 'amr-wb' },
          ...{ cell: `001-01-${index + 1}`, direction: 'downlink' },
        }),
      );
      const args = ['-P', '-t', 'cellmos.summaries', '-p', String(index), '-X', 'linger.ms=200'];
      kcat(lines.join('\n'), ...args, '-X', `compression.codec=${codec}`);
      const log = readFileSync(path(`kafka/logs/cellmos.summaries-${index}/${'0'.repeat(20)}.log`));
      // The codec in the attributes of the last batch, since a producer may quietly use none.
      let last = 0;
      for (let at = 0; at < log.length; at += 12 + log.readUInt32BE(at + 8)) last = at;
      expect(log.readUInt16BE(last + 21) & 7, codec).toBe(index);
    }
    const downlink = { expected: 125_000, lost: 2500, jitterMs: 4, mosNetwork: expect.any(Number) };
    await eventually(async () => {
      const { cells } = await serve.get<CellsResponse>('cells?to=2019-06-01T00:00:00Z');
      expect(cells).toMatchObject(codecs.map(() => ({ uplink: null, downlink })));
    });
    expect(await serve.metric('ingest_dead_letters_total')).toBe(0);
  });

  it('passes over a batch that unpacks to more than its limit', async () => {
    const producer = new Producer({ brokers: [plain], topicPrefix: 'cellmos', partitions: 1 }, []);
    await producer.send([{ topic: 'summaries', lane: 0, value: Buffer.alloc(65 << 20) }]);
    await producer.send([{ topic: 'summaries', lane: 0, value: Buffer.from('{') }]);
    await producer.close();
    await eventually(() =>
      expect(kcat('', '-C', '-e', '-q', '-t', 'cellmos.dead-letters', '-f', '%h\n')).toMatch(
        /reason=its batch does not decompress within 64 MiB.*\nreason=not JSON/,
      ),
    );
  });

  it('sets no timers on an idle connection', async () => {
    const producer = new Producer({ brokers: [plain], topicPrefix: 'idle', partitions: 1 }, [
      'events',
    ]);
    await producer.send([{ topic: 'events', lane: 0, value: Buffer.from('x') }]);
    const timers = vi.spyOn(globalThis, 'setTimeout');
    await sleep(500);
    expect(timers.mock.calls.length).toBeLessThan(5);
    timers.mockRestore();
    await producer.close();
  });

  it('refuses an events topic that has several partitions', async () => {
    const admin = new kafkajs.Kafka({ brokers: [plain], logLevel: 0 }).admin();
    const topics = [{ topic: 'wide.events', numPartitions: 2 }];
    await admin.createTopics({ topics, waitForLeaders: false });
    await admin.disconnect();
    const sender = probe('wide', [traffic.sip, '--kafka', plain, '--topic-prefix', 'wide']);
    expect(await sender.exited).toBe(2);
    expect(sender.stderr).toContain('wide.events has 2 partitions, and must have one');
  });

  it('keeps a full spool under its cap, and reports the drops after a restart', async () => {
    const nobody = `127.0.0.1:${await freePort()}`;
    const cutOff = probe('cut', ['-', '--kafka', nobody, '--spool-max-mib', '0.02', '--json']);
    const capture = readFileSync(traffic.whole);
    cutOff.child.stdin.write(capture.subarray(0, 4096));
    await eventually(async () => expect(await cutOff.health()).toBe(503));
    await new Promise<void>((done) => cutOff.child.stdin.end(capture.subarray(4096), done));
    const second = probe('cut', ['--kafka', plain]);
    expect(await second.exited).toBe(2);
    expect(second.stderr).toMatch(/in use by another probe/);

    expect(await cutOff.stop()).toBe(0);
    const { dropped } = JSON.parse(cutOff.stdout);
    expect(dropped).toBeGreaterThan(100);
    const sizes = readdirSync(path('cut')).map((name) => statSync(join(path('cut'), name)).size);
    expect(sizes.reduce((a, b) => a + b)).toBeLessThan(0.021 * 2 ** 20);
    const restarted = probe('cut', ['--kafka', plain, '--json']);
    expect(await restarted.exited).toBe(0);
    expect(JSON.parse(restarted.stdout).messages).toBeGreaterThan(0);
    await eventually(async () => expect((await probeNamed('cut'))?.spoolDrops).toBe(dropped));
  });

  it('shows a live probe, and then that it was stopped', async () => {
    const live = probe('live', ['--hep', String(await freePort()), '--kafka', plain]);
    await eventually(async () => expect((await probeNamed('live'))?.state).toBe('live'));
    expect(await live.stop()).toBe(0);
    await eventually(async () => expect((await probeNamed('live'))?.state).toBe('stopped'));
    expect(await serve.stop()).toBe(0);
  });
});
