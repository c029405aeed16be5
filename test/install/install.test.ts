// Installs the package as a user would, into an empty folder.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { pcap } from '@cellmos/simulator';
import { describeWithTools, scratchFolder } from '@cellmos/testing';
import { expect, it, onTestFinished, vi } from 'vitest';
import { CELL_A, dialog, send, UP, voice } from '../pipeline/scene.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const folder = scratchFolder();
// The outer npm's settings would point the inner one at this checkout. Its build cache is lent.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cafile))|INIT_CWD|NODE_ENV)/.test(name),
    ),
  ),
  NODE_EXTRA_CA_CERTS: process.env.INSTALL_EXTRA_CA_CERTS,
  npm_config_audit: 'false',
  TURBO_CACHE_DIR: join(ROOT, '.turbo', 'cache'),
};

async function run(cwd: string, command: string, ...args: string[]) {
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1 << 26 })).stdout;
}

/** A repository of the work tree as it stands, so that what is not yet committed is tested too. */
async function repository() {
  const copy = join(folder, 'repository');
  const names = (await run(ROOT, 'git', 'ls-files', '-co', '--exclude-standard', '-z')).split('\0');
  for (const name of names.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, name), join(copy, name));
  await run(copy, 'git', 'init', '-q');
  await run(copy, 'git', 'add', '-A');
  await run(
    copy,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.org',
    'commit',
    '-qm',
    'Copy',
  );
  return `git+${pathToFileURL(copy)}`;
}

async function tarball() {
  // Other suites are running the build in place, so only the types are made anew.
  await run(ROOT, 'node', 'scripts/types.js');
  const name = await run(
    ROOT,
    'npm',
    'pack',
    '--ignore-scripts',
    '--silent',
    '--pack-destination',
    folder,
  );
  return join(folder, name.trim().split('\n').at(-1)!);
}

describeWithTools(
  'the installed package',
  [{ name: 'git', install: 'apt-get install git' }],
  () => {
    it.each([
      ['a tarball', tarball],
      ['git', repository],
    ])('works from %s', { timeout: 900_000 }, async (name, source) => {
      const home = join(folder, name);
      mkdirSync(home);
      writeFileSync(join(home, 'package.json'), '{"type": "module"}');
      writeFileSync(join(home, 'call.pcap'), pcap([...dialog(), ...send(UP, voice(100))]));
      await run(home, 'npm', 'install', '--prefer-offline', await source());
      const cellmos = join(home, 'node_modules', '.bin', 'cellmos');
      expect(
        JSON.parse(await run(home, cellmos, 'analyze', '--json', 'call.pcap')).cells,
      ).toMatchObject([{ cell: CELL_A }]);

      const server = spawn(cellmos, ['serve', 'call.pcap', '--port', '0'], {
        cwd: home,
        env,
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      const closed = once(server, 'close');
      onTestFinished(async () => void (server.kill(), await closed));
      const [url] = /http\S+/.exec(
        String((await Promise.race([once(server.stdout, 'data'), closed]))[0]),
      )!;
      expect(await (await fetch(url)).text()).toContain('/_next/static/');
      await vi.waitFor(
        async () => expect(await (await fetch(`${url}/api/v1/cells`)).text()).toContain(CELL_A),
        { timeout: 60_000, interval: 500 },
      );

      const program = `
      import { g107 } from 'cellmos/emodel';
      import * as playout from 'cellmos/playout';
      import * as priority from 'cellmos/priority';
      const r: number = g107({}).R;
      // @ts-expect-error The types know the inputs.
      g107({ noSuchInput: 1 });
      console.log(r.toFixed(1), Object.keys(playout).length > 0, Object.keys(priority).length > 0);`;
      writeFileSync(join(home, 'use.ts'), program);
      await run(
        home,
        join(ROOT, 'node_modules/.bin/tsc'),
        '--strict',
        '--skipLibCheck',
        '--module',
        'nodenext',
        'use.ts',
      );
      expect(await run(home, 'node', 'use.js')).toBe('93.2 true true\n');
    });
  },
);
