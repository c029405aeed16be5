import { spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectPath } from '../paths.ts';

export const CELLMOS = projectPath('apps/cli/bin/cellmos.js');
export const WORK_FOLDER = projectPath('node_modules/.cache/cellmos-bench');
mkdirSync(WORK_FOLDER, { recursive: true });

export interface Run {
  seconds: number;
  peakMib: number;
}

/** Runs a whole process under GNU time, and hands its output to `check`, which throws if it is wrong. */
export function timed(command: string[], check: (output: string) => void): Run {
  const [outputPath, usagePath] = [join(WORK_FOLDER, 'output'), join(WORK_FOLDER, 'usage')];
  const output = openSync(outputPath, 'w');
  const startMs = performance.now();
  const { status, stderr, error } = spawnSync('time', ['-f', '%M', '-o', usagePath, ...command], {
    stdio: ['ignore', output, 'pipe'],
  });
  const seconds = (performance.now() - startMs) / 1000;
  closeSync(output);
  if (error)
    throw new Error('the benchmarks need GNU time (apt-get install time)', { cause: error });
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${String(stderr)}`);
  check(readFileSync(outputPath, 'utf8'));
  return { seconds, peakMib: Number(readFileSync(usagePath, 'utf8')) / 1024 };
}

/** The run of median time, with the highest peak of any. */
export function medianOf(count: number, run: () => Run): Run {
  const runs = Array.from({ length: count }, run).sort((a, b) => a.seconds - b.seconds);
  return {
    seconds: runs[count >> 1]?.seconds ?? NaN,
    peakMib: Math.max(...runs.map(({ peakMib }) => peakMib)),
  };
}
