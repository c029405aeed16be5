import { readFileSync } from 'node:fs';
import { fileError } from './file-error.ts';
import { UsageError } from './flags.ts';

/** A password or key from the file that a flag names. Trimming also drops a byte-order mark. */
export function readSecret(flag: string, path: string): string {
  let secret: string;
  try {
    secret = readFileSync(path, 'utf8').trim();
  } catch (error) {
    throw fileError('read', `${flag} ${path}`, error);
  }
  if (secret === '') throw new UsageError(`${flag}: ${path} is empty`);
  return secret;
}
