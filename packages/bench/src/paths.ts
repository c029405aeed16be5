import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export function projectPath(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, import.meta.url));
}

/** A path in the folder of third-party captures and speech, which is no part of the project. */
export function sharedPath(...parts: string[]): string {
  return join(process.env.CELLMOS_SHARED ?? projectPath('../shared'), ...parts);
}
