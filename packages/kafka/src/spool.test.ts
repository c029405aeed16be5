import { readdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@cellmos/testing';
import { describe, expect, it } from 'vitest';
import { Spool } from './spool.ts';

const scratch = scratchFolder();
const open = (name: string) => new Spool(join(scratch, name), () => undefined);
const record = (text: string) =>
  ({ topic: 'summaries', lane: 7, value: Buffer.from(text) }) as const;
const textsIn = (spool: Spool) => spool.peek(Infinity).records.map(({ value }) => String(value));

function filled(name: string) {
  const spool = open(name);
  for (const text of ['one', 'two', 'six']) spool.append([record(text)], 10);
  return spool;
}

describe('a spool', () => {
  it('keeps its order and its count of drops through a restart', () => {
    const first = filled('restart');
    first.trim(first.bytes - 1);
    first.close(false);
    const spool = open('restart');
    spool.append([record('ten')], 1);
    expect(spool.peek(0).records).toEqual([record('two')]);
    expect(textsIn(spool)).toEqual(['two', 'six', 'ten']);
    expect(spool.dropped).toBe(10);
  });

  it('drops and counts a segment that a crash cut short', () => {
    filled('torn').close(false);
    truncateSync(join(scratch, 'torn', readdirSync(join(scratch, 'torn')).sort()[1]!), 14);
    const spool = open('torn');
    expect(textsIn(spool)).toEqual(['one', 'six']);
    expect(spool.dropped).toBe(10);
  });

  it('does not count a segment that the cap took while it was being delivered', () => {
    const spool = filled('race');
    const { segments } = spool.peek(0);
    spool.trim(0);
    spool.delivered(segments);
    expect(spool).toMatchObject({ dropped: 20, bytes: 0 });
  });

  it('holds in memory what the disk refuses', () => {
    const spool = open('gone');
    rmSync(join(scratch, 'gone'), { recursive: true });
    spool.append([record('one')], 1);
    expect(textsIn(spool)).toEqual(['one']);
  });
});
