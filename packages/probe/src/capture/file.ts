import { open } from 'node:fs/promises';

const READ_BYTES = 1 << 18;

/** A file's bytes. One buffer is filled while the other is in use, and both are reused. */
export async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  let spare = Buffer.allocUnsafeSlow(READ_BYTES);
  let reading = file.read(Buffer.allocUnsafeSlow(READ_BYTES));
  try {
    for (;;) {
      const { bytesRead, buffer } = await reading;
      if (bytesRead === 0) return;
      reading = file.read(spare);
      // A failure is met at the next turn, and must not count as unhandled meanwhile.
      reading.catch(() => undefined);
      spare = buffer;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}
