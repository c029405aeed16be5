// Installs and builds the checkout. It runs before any dependency exists, so it uses Node alone.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const env = {
  ...process.env,
  TURBO_TELEMETRY_DISABLED: '1',
  TURBO_NO_UPDATE_NOTIFIER: '1',
  NEXT_TELEMETRY_DISABLED: '1',
};

/** Runs a command at the root, and ends this process if it fails. */
export function run(command, args, stdout = 'inherit') {
  const result = spawnSync(command, args, {
    cwd: root,
    env,
    stdio: ['inherit', stdout, 'inherit'],
  });
  if (result.error) console.error(`Cannot run ${command}: ${result.error.message}`);
  if (result.status !== 0) process.exit(result.status ?? 1);
}

export function tool(name) {
  return join(root, 'node_modules', '.bin', name);
}

function modifiedMs(path) {
  return statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

export function install() {
  if (modifiedMs('node_modules/.package-lock.json') >= modifiedMs('package-lock.json')) return;
  run('npm', ['ci', '--include=dev'], process.stderr);
}

export function build(args = []) {
  run(tool('turbo'), ['run', 'build', '--output-logs=errors-only', ...args], process.stderr);
}
