import { readSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';

/** Small enough to stay in the processor's cache until it has been used. */
const READ_BYTES = 1 << 17;
const TURN_MS = 10;

/**
 * A file's bytes, in one buffer that is reused. A read by another thread would leave them in that
 * core's cache, so only a named pipe, which can block for ever, is read that way.
 */
export async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    const isRegular = (await file.stat()).isFile();
    const buffer = Buffer.allocUnsafeSlow(READ_BYTES);
    let turnAtMs = performance.now();
    for (;;) {
      const bytes = isRegular ? readSync(file.fd, buffer) : (await file.read(buffer)).bytesRead;
      if (bytes === 0) return;
      yield buffer.subarray(0, bytes);
      if (performance.now() - turnAtMs < TURN_MS) continue;
      await nextTurn();
      turnAtMs = performance.now();
    }
  } finally {
    await file.close();
  }
}
