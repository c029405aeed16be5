import { readText } from './files.ts';
import { UsageError } from './flags.ts';

/** Without what an editor or a shell adds: blank lines, and space around a line. */
export function trimSecret(text: string): string {
  return text.trim().replace(/\s*[\r\n]\s*/g, '\n');
}

/** A password or key from the file that a flag names. */
export function readSecret(flag: string, path: string): string {
  const secret = trimSecret(readText(flag, path));
  if (secret === '') throw new UsageError(`${flag}: ${path} is empty`);
  return secret;
}
