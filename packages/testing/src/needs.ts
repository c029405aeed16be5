import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

/** Something that a suite needs from the system. */
export interface Tool {
  name: string;
  /** The command that installs it. */
  install: string;
  /** By default, whether `name` is on the PATH. */
  present?: () => boolean;
}

const sharedFolder =
  process.env.CELLMOS_SHARED ?? fileURLToPath(new URL('../../../../shared', import.meta.url));

/** A path in the folder of third-party captures and speech, which is not part of the project. */
export function sharedPath(...parts: string[]): string {
  return join(sharedFolder, ...parts);
}

export function findTool(name: string): string | undefined {
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

function skip(name: string, reason: string): void {
  process.stderr.write(`Skipping "${name}": ${reason}\n`);
  describe(name, () => it.skip(reason, () => undefined));
}

/** A suite that is skipped by name when a tool is missing, or fails instead under CI=true. */
export function describeWithTools(name: string, tools: Tool[], body: () => void): void {
  const reason = tools
    .filter((tool) => !(tool.present?.() ?? findTool(tool.name)))
    .map((tool) => `${tool.name} is missing (${tool.install})`)
    .join('; ');
  if (reason === '') describe(name, body);
  else if (process.env.CI !== 'true') skip(name, reason);
  else describe(name, () => it('has its tools', () => Promise.reject(new Error(reason))));
}

/** A suite that reads the shared folder, and is skipped by name without it. */
export function describeWithShared(name: string, body: () => void): void {
  if (existsSync(sharedFolder)) describe(name, body);
  else skip(name, `there is no ${sharedFolder} (set CELLMOS_SHARED)`);
}
