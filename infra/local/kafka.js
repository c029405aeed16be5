// Runs one Apache Kafka broker in KRaft mode on loopback, for development and tests.
import { spawnSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync } from 'node:fs';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HOST, readFlags, refuse, runServer, tryPort } from './launch.js';

const POM = fileURLToPath(new URL('pom.xml', import.meta.url));
const COPY_GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';

function runOrRefuse(command, args, install) {
  const { error, status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  if (error) refuse(`cannot run ${command} (${install})`);
  if (status !== 0) refuse(`${command} failed:\n${stdout}${stderr}`);
}

function fetchJars() {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'cellmos');
  const digest = createHash('sha256').update(readFileSync(POM)).digest('hex').slice(0, 12);
  const jars = join(cache, `kafka-${digest}`);
  if (existsSync(jars)) return jars;
  process.stderr.write(`Fetching Kafka with Maven into ${jars}\n`);
  mkdirSync(cache, { recursive: true });
  const partial = mkdtempSync(`${jars}-partial-`);
  const args = ['-B', '-q', '-f', POM, COPY_GOAL, `-DoutputDirectory=${partial}`];
  runOrRefuse('mvn', args, 'apt-get install maven');
  try {
    renameSync(partial, jars);
  } catch (error) {
    // Another launcher may have got there first.
    if (!existsSync(jars)) throw error;
    rmSync(partial, { recursive: true });
  }
  return jars;
}

const { port, data, properties, ...flags } = await readFlags('kafka', 9092, {
  properties: { type: 'string' },
  'add-scram': { type: 'string', multiple: true, default: [] },
});
const controllerPort = await tryPort(0);
const logs = join(data, 'logs');
const config = join(data, 'server.properties');
// In the file of further properties, a later line wins and may name the controller's port.
const further = (properties ? readFileSync(properties, 'utf8') : '').replaceAll(
  '${controllerPort}',
  controllerPort,
);
writeFileSync(
  config,
  `process.roles=broker,controller
node.id=1
controller.quorum.voters=1@${HOST}:${controllerPort}
controller.listener.names=CONTROLLER
listener.security.protocol.map=CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SSL:SSL,SASL_PLAINTEXT:SASL_PLAINTEXT,SASL_SSL:SASL_SSL
listeners=PLAINTEXT://${HOST}:${port},CONTROLLER://${HOST}:${controllerPort}
log.dirs=${logs}
offsets.topic.replication.factor=1
offsets.topic.num.partitions=1
transaction.state.log.replication.factor=1
transaction.state.log.min.isr=1
group.initial.rebalance.delay.ms=0
log.cleaner.dedupe.buffer.size=8388608
broker.session.timeout.ms=4000
broker.heartbeat.interval.ms=1000
${further}`,
);

const java = [
  ...['-Xmx1g', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'],
  '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn',
  // The line that says that the broker has started.
  '-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info',
  ...['-cp', join(fetchJars(), '*')],
];
if (!existsSync(join(logs, 'meta.properties'))) {
  const clusterId = randomBytes(16).toString('base64url');
  const format = ['kafka.tools.StorageTool', 'format', `--cluster-id=${clusterId}`, '-c', config];
  runOrRefuse(
    'java',
    [...java, ...format, ...flags['add-scram'].map((user) => `--add-scram=${user}`)],
    'apt-get install default-jre-headless',
  );
}
const broker = runServer('java', [...java, 'kafka.Kafka', config], {
  stdio: ['ignore', 'inherit', 'pipe'],
});
broker.stderr.on('data', (text) => {
  process.stderr.write(text);
  if (text.includes('Kafka Server started')) console.log(`Kafka is listening at ${HOST}:${port}`);
});
