// Keeps today's formats for later releases to open: npx tsx test/data/make-fixture.ts NAME
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cellmos, freePort, killAll } from '../kafka/processes.ts';
import { giveAll, lossyCapture, serveFolder } from './contents.ts';

const KEY = 'the key of a fixture, which is no secret';

const name = process.argv[2];
if (!name || !/^\w[\w.-]*$/.test(name)) throw new Error('give the fixture a name, such as 0.1');
const fixture = fileURLToPath(new URL(`fixture/${name}`, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'cellmos-'));
const [data, spool, capture] = ['data', 'spool', 'calls.pcap'].map((part) => join(scratch, part));

function archive(folder: string, file: string): void {
  const anonymous = ['--owner=0', '--group=0', '--numeric-owner', '--sort=name', '--mtime=@0'];
  execFileSync('tar', ['-czf', join(fixture, file), ...anonymous, '-C', folder, '.']);
}

try {
  mkdirSync(data);
  writeFileSync(join(data, 'identity.key'), KEY);
  const serve = serveFolder(data);
  await giveAll(serve);
  await serve.stop();

  // With no broker, all that the probe makes of the capture stays in its spool.
  writeFileSync(capture, lossyCapture());
  const nowhere = ['--kafka', `127.0.0.1:${await freePort()}`, '--port', '0'];
  const probe = cellmos(['probe', capture, ...nowhere, '--spool', spool, '--identity-key', KEY]);
  await probe.prints(/Messages wait in the spool/);
  await probe.stop();

  mkdirSync(fixture, { recursive: true });
  archive(data, 'folder.tar.gz');
  archive(spool, 'spool.tar.gz');
} finally {
  await killAll();
  rmSync(scratch, { recursive: true });
}
