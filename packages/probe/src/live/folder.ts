// Follows a folder into which a capture tool writes one file after another.
import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CaptureError, captureFrom, causeOf, type CaptureInput } from '../capture/open.ts';

const POLL_MS = 500;
const READ_BYTES = 1 << 18;

interface Entry {
  name: string;
  modifiedMs: number;
}

export class WatchedFolder {
  /** When each file that is still there had last changed, as it was finished. */
  private readonly finished = new Map<string, number>();

  private constructor(readonly path: string) {}

  static async open(path: string): Promise<WatchedFolder> {
    await readdir(path).catch((error: NodeJS.ErrnoException) => {
      const isAbsent = error.code === 'ENOENT' || error.code === 'ENOTDIR';
      throw new CaptureError(`${path}: ${isAbsent ? 'no such folder' : causeOf(error)}`);
    });
    return new WatchedFolder(path);
  }

  /** Its captures, oldest first, without end. The newest is followed as it grows. */
  async *captures(
    signal: AbortSignal,
    onSkip: (reason: string) => void,
  ): AsyncGenerator<CaptureInput> {
    while (!signal.aborted) {
      const [next] = await this.waiting();
      if (!next) {
        await sleep(POLL_MS);
        continue;
      }
      this.finished.set(next.name, next.modifiedMs);
      try {
        yield await captureFrom(join(this.path, next.name), this.follow(next, signal));
      } catch (error) {
        if (!(error instanceof CaptureError)) throw error;
        if (!signal.aborted) onSkip(error.message);
      }
    }
  }

  /** A ring of files reuses its names, so a file that changes after it was finished is a new one. */
  private async waiting(): Promise<Entry[]> {
    const names = new Set((await readdir(this.path)).filter((name) => !name.startsWith('.')));
    const entries: Entry[] = [];
    for (const name of names) {
      // The tool may compress a file once it has closed it.
      if (
        name.endsWith('.gz') &&
        (names.has(name.slice(0, -3)) || this.finished.has(name.slice(0, -3)))
      )
        continue;
      const status = await stat(join(this.path, name)).catch(() => undefined);
      if (status?.isFile() && status.mtimeMs > (this.finished.get(name) ?? -1))
        entries.push({ name, modifiedMs: status.mtimeMs });
    }
    for (const name of this.finished.keys()) {
      if (!names.has(name) && !names.has(`${name}.gz`)) this.finished.delete(name);
    }
    return entries.sort(
      (a, b) =>
        a.modifiedMs - b.modifiedMs || a.name.localeCompare(b.name, 'en', { numeric: true }),
    );
  }

  private async *follow({ name }: Entry, signal: AbortSignal): AsyncGenerator<Uint8Array> {
    const file = await open(join(this.path, name));
    try {
      // Once a later file exists, this one is read to its end one last time.
      for (let isLast = true; !signal.aborted;) {
        const { bytesRead, buffer } = await file.read(
          Buffer.allocUnsafe(READ_BYTES),
          0,
          READ_BYTES,
        );
        if (bytesRead > 0) yield buffer.subarray(0, bytesRead);
        else if (!isLast) return;
        else if ((await this.waiting()).some((other) => other.name !== name)) isLast = false;
        else await sleep(POLL_MS);
      }
    } finally {
      this.finished.set(name, (await file.stat()).mtimeMs);
      await file.close();
    }
  }
}
