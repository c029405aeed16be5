// The backup of a ClickHouse server, with the statements that docs/storage.md gives.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeWithTools, scratchFolder } from '@cellmos/testing';
import { afterAll, expect, it } from 'vitest';
import { cellmos, freePort, killAll, Process, PYTHON } from '../kafka/processes.ts';
import { expectAllKept, giveAll } from './contents.ts';

const LAUNCHER = fileURLToPath(new URL('../../infra/local/clickhouse.js', import.meta.url));

describeWithTools('a ClickHouse server', [PYTHON], () => {
  const folder = scratchFolder();
  afterAll(killAll);

  /** The local engine reads its configuration from the home folder. */
  async function startServer(name: string) {
    const port = String(await freePort());
    const args = [LAUNCHER, '--port', port, '--data', join(folder, name)];
    const server = new Process(args, { HOME: folder });
    const url = await server.prints(/http:\S+(?=\n)/);
    const run = async (body: string) => (await fetch(url, { method: 'POST', body })).text();
    const flags = ['--clickhouse', url, '--port', '0', '--identity-key', 'a key for the tests'];
    return { server, run, startApi: () => cellmos(['api', ...flags]) };
  }

  it('is restored on another server from its backup', async () => {
    mkdirSync(join(folder, '.clickhouse-local'));
    writeFileSync(
      join(folder, '.clickhouse-local', 'config.xml'),
      `<clickhouse><backups><allowed_path>${folder}/backups/</allowed_path></backups></clickhouse>`,
    );
    const first = await startServer('first');
    const api = first.startApi();
    await giveAll(api);
    expect(await api.stop()).toBe(0);
    expect(await first.run("BACKUP DATABASE cellmos TO File('monday')")).toMatch('BACKUP_CREATED');
    await first.server.stop();

    const second = await startServer('second');
    expect(await second.run("RESTORE DATABASE cellmos FROM File('monday')")).toMatch('RESTORED');
    await expectAllKept(second.startApi());
  });
});
