// A data folder through crashes, a backup and a full disk.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeWithTools, scratchFolder } from '@cellmos/testing';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { killAll } from '../kafka/processes.ts';
import {
  expectAllKept,
  expectCallerUnder,
  expectKept,
  give,
  keyOf,
  serveFolder,
} from './contents.ts';

const folder = scratchFolder();
afterEach(killAll);

async function refusalOf(data: string): Promise<string> {
  const refused = serveFolder(data);
  expect(await refused.exited, refused.stderr).toBe(2);
  return refused.stderr;
}

describe('a data folder', () => {
  const data = join(folder, 'data');
  const restored = join(folder, 'restored');

  it('keeps each thing that was acknowledged the instant before kill -9', async () => {
    let serve = serveFolder(data);
    for (const kind of ['capture', 'acknowledgement', 'inventory', 'summary'] as const) {
      const { status } = await give[kind](serve);
      await serve.stop('SIGKILL');
      expect(status, kind).toBe(200);
      serve = serveFolder(data);
      await expectKept[kind](serve);
    }
    expect(await serve.stop()).toBe(0);
  });

  it('is restored elsewhere from an archive, with its key', async () => {
    const archive = join(folder, 'backup.tar.gz');
    execFileSync('tar', ['-czf', archive, '-C', data, '.']);
    rmSync(data, { recursive: true });
    mkdirSync(restored);
    execFileSync('tar', ['-xzf', archive, '-C', restored]);
    const serve = serveFolder(restored);
    await expectAllKept(serve);
    await expectCallerUnder(keyOf(restored), serve);
    expect(await serve.stop()).toBe(0);
    expect(serve.stderr).toBe('');
  });

  it('says when its key is damaged or lost', async () => {
    writeFileSync(join(restored, 'identity.key'), 'cut');
    expect(await refusalOf(restored)).toMatch(/^cellmos: .*identity\.key is too short.*\n$/);
    rmSync(join(restored, 'identity.key'));
    const serve = serveFolder(restored);
    expect(await serve.health()).toBe(200);
    expect(serve.stderr).toMatch(/^Warning: .* began with another identity key.*\n$/);
  });
});

const mountSmallDisk = (at: string) =>
  spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=24m', 'tmpfs', at]).status === 0;

const MOUNTING = {
  name: 'the right to mount a tmpfs',
  install: 'run the tests as root on Linux',
  present() {
    const at = mkdtempSync(join(tmpdir(), 'cellmos-test-'));
    const mounted = mountSmallDisk(at);
    if (mounted) execFileSync('umount', [at]);
    rmSync(at, { recursive: true });
    return mounted;
  },
};

describeWithTools('a full disk', [MOUNTING], () => {
  const disk = join(folder, 'disk');
  const data = join(disk, 'data');
  const FULL = `the disk that holds ${data} is full, so free some space on it`;
  const free = () => rmSync(join(disk, 'filler'));
  function fill() {
    const { bavail, bsize } = statfsSync(disk);
    try {
      writeFileSync(join(disk, 'filler'), Buffer.alloc(bavail * bsize));
    } catch (error) {
      // The server wrote in between, and the disk is full all the same.
      expect(error).toMatchObject({ code: 'ENOSPC' });
    }
  }
  beforeAll(() => {
    mkdirSync(disk);
    expect(mountSmallDisk(disk)).toBe(true);
  });
  afterAll(() => void execFileSync('umount', [disk]));

  it('gets one line at the first start, and spoils nothing for the next', async () => {
    fill();
    expect(await refusalOf(data)).toMatch(/^cellmos: [^\n]*disk[^\n]* is full[^\n]*\n$/);
    free();
    const serve = serveFolder(data);
    expect((await give.capture(serve)).status).toBe(200);
    expect(keyOf(data)).toHaveLength(43);
    expect(await serve.stop()).toBe(0);
  });

  it('gets one line while it runs, acknowledges nothing, and recovers by itself', async () => {
    const serve = serveFolder(data);
    expect(await serve.health()).toBe(200);
    fill();
    for (const kind of ['summary', 'inventory', 'capture'] as const) {
      expect((await give[kind](serve)).status, kind).toBeGreaterThanOrEqual(500);
    }
    expect(await (await serve.fetch('/healthz')).json()).toMatchObject({
      error: { message: FULL },
    });
    await expectKept.capture(serve);
    expect(serve.stderr).toBe(`Warning: ${FULL}\n`);

    free();
    expect((await give.inventory(serve)).status).toBe(200);
    await expectKept.summary(serve);
    expect(await serve.health()).toBe(200);

    fill();
    expect((await give.summary(serve)).status).toBe(503);
    expect(await serve.stop()).toBe(2);
    expect(serve.stderr.split('\n').at(-2)).toBe(`cellmos: cannot write to the store: ${FULL}`);
  });

  it('gets one line at a later start, and has lost nothing', async () => {
    expect(await refusalOf(data)).toBe(`cellmos: ${FULL}\n`);
    free();
    const serve = serveFolder(data);
    for (const kind of ['capture', 'summary', 'inventory'] as const) await expectKept[kind](serve);
  });
});
