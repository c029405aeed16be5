import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { readSecret } from './secret.ts';

const folder = mkdtempSync(join(tmpdir(), 'cellmos-secret-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Buffer) {
  writeFileSync(join(folder, 'key'), content);
  return readSecret('--key-file', join(folder, 'key'));
}

const KEY = 'first lïne\nsecond';

it.each([
  ['a byte-order mark', `\ufeff${KEY}\n`],
  ['CRLF', 'first lïne\r\nsecond\r\n'],
  ['stray space and blank lines', '\nfirst lïne \n\nsecond\t\n\n'],
  ['UTF-16', Buffer.from(`\ufeff${KEY}\r\n`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${KEY}`, 'utf16le').swap16()],
])('reads the same secret from a file with %s', (_, content) => expect(read(content)).toBe(KEY));

it.each([
  ['a legacy code page', Buffer.from(KEY, 'latin1'), 'is not text'],
  ['UTF-16 with no mark', Buffer.from('secret', 'utf16le'), 'is not text'],
  ['only blank lines', '\r\n\r\n', 'is empty'],
])('refuses a file with %s', (_, content, cause) => expect(() => read(content)).toThrow(cause));
