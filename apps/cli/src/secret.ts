import { readFileSync } from 'node:fs';
import { UsageError } from './flags.ts';

/** A password or key from the file that a flag names. Trimming also drops a byte-order mark. */
export function readSecret(flag: string, path: string): string {
  let secret: string;
  try {
    secret = readFileSync(path, 'utf8').trim();
  } catch (error) {
    throw new UsageError(`${flag}: ${(error as Error).message}`);
  }
  if (secret === '') throw new UsageError(`${flag}: ${path} is empty`);
  return secret;
}
