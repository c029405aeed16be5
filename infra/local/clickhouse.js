// Runs ClickHouse over HTTP on loopback, for development and tests. It has no Keeper.
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HOST, readFlags, refuse, runServer, untilListening } from './launch.js';

/** The engine serves for as long as its query runs, and this one sleeps for years. */
const SERVE = `SYSTEM START LISTEN HTTP;
  SELECT sleepEachRow(1) FROM numbers(1000000000) SETTINGS max_block_size = 1 FORMAT Null`;

function findEngine() {
  const builds = join(dirname(createRequire(import.meta.url).resolve('chdb')), '..', '@chdb');
  const engine = (existsSync(builds) ? readdirSync(builds) : [])
    .map((build) => join(builds, build, 'libchdb.so'))
    .find((path) => existsSync(path));
  return engine ?? refuse('chdb has no engine for this platform, or npm install has not been run');
}

const { port, data } = await readFlags('clickhouse', 8123);
runServer(
  'python3',
  [
    fileURLToPath(new URL('clickhouse.py', import.meta.url)),
    findEngine(),
    ...[`--path=${data}`, `--listen_host=${HOST}`, `--http_port=${port}`, '--query', SERVE],
  ],
  // Run this way, the engine has no orderly stop. Every insert is on disk before it is answered.
  { stopWith: 'SIGKILL' },
);
await untilListening(port);
console.log(`ClickHouse is listening at http://${HOST}:${port}`);
