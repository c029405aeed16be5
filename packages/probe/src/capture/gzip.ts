import { pipeline, Readable } from 'node:stream';
import { constants, createGunzip } from 'node:zlib';

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** The inflater reads ahead, and a source may reuse its buffers. */
async function* copies(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of bytes) yield Buffer.from(chunk);
}

/** A stream that is cut off gives all that it holds, and the capture reader reports the cut. */
export function gunzip(bytes: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const inflater = createGunzip({ chunkSize: 1 << 18, finishFlush: constants.Z_SYNC_FLUSH });
  // An error reaches the reader through the inflater, which the pipeline destroys with it.
  return pipeline(Readable.from(copies(bytes), { objectMode: false }), inflater, () => undefined);
}
