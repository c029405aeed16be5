import { stat } from 'node:fs/promises';
import { MAX_SOURCES } from '@cellmos/kernel';
import { fileChunks } from './file.ts';
import { gunzip, isGzip } from './gzip.ts';

/** Input that cannot be read as a capture. Its message names the cause in one line. */
export class CaptureError extends Error {}

export interface CaptureInput {
  name: string;
  /** pcap or pcapng, not compressed. A chunk is valid only until the next is asked for. */
  bytes: AsyncIterable<Uint8Array>;
  /** The file's size, and how much of the file has been read. */
  sizeBytes?: number;
  readBytes?: () => number;
  /** The packets that a live capture's tool has dropped so far. */
  drops?: () => number;
}

const HEAD_BYTES = 8;
const CAPTURE_MAGIC = /^(a1b2c3d4|d4c3b2a1|a1b23c4d|4d3cb2a1|a1b2cd34|34cdb2a1|0a0d0d0a)/;
const OTHER_FORMATS: [magic: string, advice: string][] = [
  ['504b0304', 'a zip archive; unpack it first'],
  ['28b52ffd', 'compressed with zstd; pipe it in with zstdcat'],
  ['fd377a58', 'compressed with xz; pipe it in with xzcat'],
  ['425a68', 'compressed with bzip2; pipe it in with bzcat'],
  ['04224d18', 'compressed with lz4; pipe it in with lz4cat'],
  ['736e6f6f70', 'a snoop capture; convert it with editcap'],
];
const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder; name the captures in it, or follow it with --watch',
};

/** The first bytes of a stream, and the whole stream again. */
async function peek(
  bytes: AsyncIterable<Uint8Array>,
): Promise<[Buffer, AsyncIterable<Uint8Array>]> {
  const iterator = bytes[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, whole()];
}

export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return (
    FILE_ERRORS[code] ?? (code.startsWith('Z_') ? `its gzip data is damaged (${message})` : message)
  );
}

/** A capture from any stream of bytes, gzipped or not. It rejects what is no capture. */
export async function captureFrom(
  name: string,
  source: AsyncIterable<Uint8Array>,
): Promise<CaptureInput> {
  let head: Buffer;
  let bytes: AsyncIterable<Uint8Array>;
  try {
    [head, bytes] = await peek(source);
    if (isGzip(head)) [head, bytes] = await peek(gunzip(bytes));
  } catch (cause) {
    throw new CaptureError(`${name}: ${causeOf(cause)}`, { cause });
  }
  if (head.length === 0) throw new CaptureError(`${name}: it is empty`);
  const magic = head.toString('hex', 0, HEAD_BYTES);
  if (CAPTURE_MAGIC.test(magic)) return { name, bytes };
  const advice = OTHER_FORMATS.find(([other]) => magic.startsWith(other))?.[1];
  throw new CaptureError(
    `${name}: not a pcap or pcapng capture${advice ? ` (it is ${advice})` : ''}`,
  );
}

/** Opens a capture file, or standard input for "-". The extension plays no part. */
export async function openCapture(path: string): Promise<CaptureInput> {
  const isPipe = path === '-';
  let readBytes = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of isPipe
      ? (process.stdin as AsyncIterable<Buffer>)
      : fileChunks(path)) {
      readBytes += chunk.length;
      yield chunk;
    }
  }
  const input = await captureFrom(isPipe ? 'standard input' : path, counted());
  return {
    ...input,
    sizeBytes: isPipe ? undefined : (await stat(path)).size,
    readBytes: () => readBytes,
  };
}

export function checkMergeable(captures: number): void {
  if (captures <= MAX_SOURCES) return;
  throw new CaptureError(`${captures} captures are too many to merge: the limit is ${MAX_SOURCES}`);
}

/** Opens them in turn, so that the first bad one is the one that is named. */
export async function openCaptures(paths: string[]): Promise<CaptureInput[]> {
  checkMergeable(paths.length);
  const inputs: CaptureInput[] = [];
  for (const path of paths) inputs.push(await openCapture(path));
  return inputs;
}
