// What earlier releases wrote. Never make a released fixture again to get these to pass.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CallResponse, CallsResponse } from '@cellmos/api/contract';
import { checkEvent, checkSummary, decodeBatch } from '@cellmos/messages';
import { Analysis, DEFAULT_SETTINGS, Scorer } from '@cellmos/scoring';
import { openStore } from '@cellmos/store';
import { scratchFolder } from '@cellmos/testing';
import { afterEach, describe, expect, it } from 'vitest';
import { Spool } from '../../packages/kafka/src/spool.ts';
import { killAll } from '../kafka/processes.ts';
import { CELL_A } from '../pipeline/scene.ts';
import { expectAllKept, expectCallerUnder, keyOf, serveFolder } from './contents.ts';

const FIXTURES = fileURLToPath(new URL('fixture', import.meta.url));
const UPLINK = { codec: 'AMR-WB', modeKbps: 12.65, packets: 900, lost: 100 };
const scratch = scratchFolder();
afterEach(killAll);

describe.each(readdirSync(FIXTURES))('the fixture %s', (name) => {
  const data = join(scratch, name, 'folder');

  function unpack(part: string): string {
    const folder = join(scratch, name, part);
    mkdirSync(folder, { recursive: true });
    // With -m its files are new, so retention leaves them.
    execFileSync('tar', ['-xmzf', join(FIXTURES, name, `${part}.tar.gz`), '-C', folder]);
    return folder;
  }

  it('has a data folder that is served with its figures', async () => {
    const serve = serveFolder(unpack('folder'));
    await expectAllKept(serve);
    await expectCallerUnder(keyOf(data), serve);
    const { calls } = await serve.get<CallsResponse>('calls');
    const call = await serve.get<CallResponse>(`calls/${encodeURIComponent(calls[0]!.callKey)}`);
    expect(call.streams).toContainEqual(expect.objectContaining(UPLINK));
    expect(await serve.stop()).toBe(0);
    expect(serve.stderr).toBe('');
  });

  it('is refused in one line once a newer version has opened it', async () => {
    const newer = await openStore({ dataDir: data });
    await newer.database.run('INSERT INTO migrations (number) VALUES (999)');
    await newer.close();
    const serve = serveFolder(data);
    expect(await serve.exited).toBe(2);
    expect(serve.stderr).toMatch(/^cellmos: .* was written by a newer cellmos .*\n$/);
  });

  it('has a spool of messages that score to the same figures', () => {
    const spool = new Spool(unpack('spool'), (warning) => expect.unreachable(warning));
    const batches = spool.peek(Infinity).records.map(({ value }) => decodeBatch(value));
    spool.close(true);
    const analysis = new Analysis();
    const scorer = new Scorer(DEFAULT_SETTINGS, analysis);
    for (const event of batches.flatMap(({ events }) => events)) {
      checkEvent(event);
      scorer.event(event);
    }
    for (const summary of batches.flatMap(({ summaries }) => summaries)) {
      checkSummary(summary);
      scorer.summary(summary);
    }
    scorer.flush();
    const { calls, streams, cells } = analysis.result();
    expect(calls).toMatchObject(Array(6).fill({ outcome: 'answered', setupMs: 1000 }));
    expect(streams.filter(({ lost }) => lost > 0)).toMatchObject(Array(6).fill(UPLINK));
    expect(cells).toMatchObject([
      { cell: CELL_A, calls: 6, uplink: { expected: 6000, lost: 600 } },
    ]);
  });
});
