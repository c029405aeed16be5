import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

/** The built command. */
export const CELLMOS = fileURLToPath(new URL('../../../apps/cli/bin/cellmos.js', import.meta.url));

export function runCellmos(
  args: string[],
  options: { input?: Uint8Array; env?: Record<string, string> } = {},
): { status: number | null; stdout: string; stderr: string } {
  return spawnSync(process.execPath, [CELLMOS, ...args], {
    input: options.input,
    env: { ...process.env, ...options.env },
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
}

/** A folder that is removed when the suite ends. Call it while the suite is being declared. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'cellmos-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
