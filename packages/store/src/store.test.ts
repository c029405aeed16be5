import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { dataExtent, getCall, openStore, type Store } from './index.ts';
import { sampleCall, sampleSide, sampleWindow } from './sample-rows.ts';

let dataDir: string;
let store: Store | undefined;
beforeEach(() => void (dataDir = mkdtempSync(join(tmpdir(), 'cellmos-test-'))));
afterEach(async () => {
  await store?.close();
  store = undefined;
  rmSync(dataDir, { recursive: true });
});

const storedWindows = async () =>
  (await store!.database.select('SELECT startUs FROM windows FINAL')).length;

describe('a data folder', () => {
  it('is refused to a second process, and keeps what was flushed through kill -9', async () => {
    const source = (file: string) => JSON.stringify(new URL(file, import.meta.url).href);
    const script = `
      const { openStore } = await import(${source('./index.ts')});
      const { sampleCall, sampleWindow } = await import(${source('./sample-rows.ts')});
      const { writer } = await openStore({ dataDir: process.argv[1] });
      writer.call(sampleCall());
      writer.window(sampleWindow(0));
      await writer.flush();
      console.log('flushed');
      // Blocks, so that the rollups are still due when the process dies.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120000);`;
    const child = spawn(
      process.execPath,
      ['--import=tsx', '--input-type=module', '-e', script, dataDir],
      {
        stdio: ['ignore', 'pipe', 'inherit'],
      },
    );
    try {
      await once(child.stdout, 'data');
      await expect(openStore({ dataDir })).rejects.toThrow(/in use by another/);
    } finally {
      child.kill('SIGKILL');
      await once(child, 'exit');
    }
    store = await openStore({ dataDir });
    await store.refresh();
    expect((await getCall(store.database, 'call-1'))!.streams).toMatchObject([{ packets: 250 }]);
  });

  it('is refused when a newer version wrote it', async () => {
    const newer = await openStore({ dataDir });
    await newer.database.run('INSERT INTO migrations (number) VALUES (999)');
    await newer.close();
    await expect(openStore({ dataDir })).rejects.toThrow(/newer cellmos \(format 999/);
  });

  it('is refused when it is a file', async () => {
    writeFileSync(join(dataDir, 'file'), '');
    await expect(openStore({ dataDir: join(dataDir, 'file') })).rejects.toThrow(/as a data folder/);
  });

  it.each([
    ['synthetic', 'real'],
    ['real', 'synthetic'],
  ] as const)('that holds %s traffic refuses %s traffic', async (held, other) => {
    const first = await openStore({ dataDir });
    await first.expect(other);
    await first.expect(held);
    first.writer.window(sampleWindow(0));
    await first.close();
    store = await openStore({ dataDir });
    await expect(store.expect(other)).rejects.toThrow(`holds ${held} traffic`);
    expect(await store.isSynthetic()).toBe(held === 'synthetic');
  });
});

describe('the writer', () => {
  it('writes and rolls up by itself, and keeps text and timing as they were', async () => {
    store = await openStore({ dataDir, limits: { batchAgeMs: 10 } });
    const callKey = `'); DROP TABLE calls; --\\N\t{ids:String}`;
    const caller = sampleSide({ identity: '"홍길동" <sip:a\\b@ims>\n\0' });
    const timing = Uint8Array.from({ length: 258 }, (_, index) => index).subarray(2);
    store.writer.call(sampleCall({ callKey, caller, releaseCause: 'cut \ud83d' }));
    store.writer.window(sampleWindow(0.0000004, { callKey, timing }));
    await vi.waitFor(
      async () => expect((await getCall(store!.database, callKey))?.call.caller).toEqual(caller),
      { timeout: 60_000, interval: 200 },
    );
    expect(await store.database.select('SELECT lower(hex(timing)) AS hex FROM windows')).toEqual([
      { hex: Buffer.from(timing).toString('hex') },
    ]);
  });

  it('holds back a producer that waits, so that little is ever buffered', async () => {
    store = await openStore({ dataDir, limits: { batchBytes: 20_000, maxBytes: 70_000 } });
    for (let index = 0; index < 200; index++) {
      store.writer.window(sampleWindow(index * 5));
      await store.writer.ready();
    }
    await store.writer.flush();
    expect(await storedWindows()).toBe(200);
  });

  it('keeps its rows while writes fail, up to its bound', async () => {
    store = await openStore({ dataDir, limits: { maxBytes: 100 } });
    await store.database.run('DETACH TABLE windows');
    store.writer.window(sampleWindow(0));
    await expect(store.writer.flush()).rejects.toThrow(/^cannot write to the store: [^\n]+$/);
    expect(() => store!.writer.window(sampleWindow(5))).toThrow(/waiting for the store/);
    expect(await dataExtent(store.database)).toBeNull();
    await store.database.run('ATTACH TABLE windows');
    await store.writer.flush();
    expect(await storedWindows()).toBe(1);
  });
});

it('says what a server address looks like', async () => {
  await expect(openStore({ url: 'clickhouse:8123' })).rejects.toThrow('http://HOST:8123');
});
