import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The spool's folder cannot be used. The message is one line. */
export class SpoolError extends Error {}

export function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** Its start time tells a process from a later one with the same id, where /proc can say. */
function identityOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined;
  }
  const fields = textOf(`/proc/${pid}/stat`).split(') ').at(-1)?.split(' ') ?? [];
  return fields[0] === 'Z' ? undefined : `${pid} ${fields[19] ?? ''}`;
}

/** Makes the folder and takes it for this process. Returns the release. */
export function lockFolder(folder: string): () => void {
  const path = join(folder, 'lock');
  const holder = textOf(path);
  const pid = parseInt(holder);
  if (pid > 0 && identityOf(pid) === holder) {
    throw new SpoolError(`the spool ${folder} is in use by another probe (process ${pid})`);
  }
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    rmSync(path, { force: true });
    writeFileSync(path, identityOf(process.pid) ?? '', { flag: 'wx' });
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new SpoolError(`cannot use ${folder} as a spool: ${code}`, { cause });
  }
  return () => rmSync(path, { force: true });
}
