import { getSystemErrorMap } from 'node:util';
import { UsageError } from './flags.ts';

/** Puts the system's refusal of a file in one line. Any other error is a fault, and stays as it is. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return cause === undefined ? error : new UsageError(`cannot ${action} ${path}: ${cause}`);
}
