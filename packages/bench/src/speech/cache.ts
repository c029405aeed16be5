import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE_FOLDER } from './python.ts';

/** What `compute` gives, kept on disk as JSON under a hash of everything that it depends on. */
export async function cached<Value>(
  kind: string,
  inputs: readonly (string | Int16Array | Uint8Array)[],
  compute: () => Promise<Value>,
): Promise<Value> {
  const hash = createHash('sha1');
  for (const input of inputs) hash.update(input);
  const path = join(CACHE_FOLDER, kind, hash.digest('hex'));
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8')) as Value;
  const value = await compute();
  mkdirSync(join(CACHE_FOLDER, kind), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, JSON.stringify(value));
  renameSync(`${path}.${process.pid}`, path);
  return value;
}
