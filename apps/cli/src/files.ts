// The files that flags and arguments name, other than captures.
import { createReadStream, fstatSync, readFileSync, statSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { UsageError } from './flags.ts';

const ENCODING_BY_MARK: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** Puts the system's refusal of a file in one line. Any other error is a fault, and stays as it is. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return cause === undefined ? error : new UsageError(`cannot ${action} ${path}: ${cause}`);
}

export function inputName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** The whole file, or standard input for "-". */
export async function readBytes(path: string, maxBytes: number): Promise<Buffer<ArrayBuffer>> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    const stream: AsyncIterable<Buffer> = path === '-' ? process.stdin : createReadStream(path);
    for await (const chunk of stream) {
      bytes += chunk.length;
      if (bytes > maxBytes) {
        throw new UsageError(`${inputName(path)} is larger than ${maxBytes / 2 ** 20} MiB`);
      }
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError('read', inputName(path), error);
  }
  return Buffer.concat(chunks);
}

function decode(bytes: Buffer): string | undefined {
  const encoding = ENCODING_BY_MARK[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // UTF-16 with no mark can pass for UTF-8 that has zeros in it.
    return text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}

/** The text of the file that a flag names, with no byte-order mark and with Unix line ends. */
export function readText(flag: string, path: string): string {
  let text: string | undefined;
  try {
    text = decode(readFileSync(path));
  } catch (error) {
    throw new UsageError(`${flag}: ${(fileError('read', path, error) as Error).message}`);
  }
  if (text !== undefined) return text.replace(/\r\n?/g, '\n');
  throw new UsageError(
    `${flag}: ${path} is not text in UTF-8, or in UTF-16 with a byte-order mark`,
  );
}

/** Whether writing `output` would destroy `input`, under whatever names. "-" is a standard stream. */
export function isSameFile(input: string, output: string): boolean {
  try {
    const from = input === '-' ? fstatSync(0) : statSync(input);
    const to = output === '-' ? fstatSync(1) : statSync(output);
    return from.isFile() && from.dev === to.dev && from.ino === to.ino;
  } catch {
    return false;
  }
}
