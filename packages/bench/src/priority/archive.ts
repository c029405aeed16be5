import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

function output(command: string, args: string[]): Buffer {
  return execFileSync(command, args, { maxBuffer: 1 << 26, stdio: ['ignore', 'pipe', 'ignore'] });
}

/** Reads the arrays of an installed static library, whose integers are `width` bytes, with binutils. */
export function openArchive(library: string): (symbol: string, width?: number) => number[] {
  const path = output('cc', [`-print-file-name=lib${library}.a`])
    .toString()
    .trim();
  const symbols = output('nm', ['-A', '-S', '-f', 'sysv', path])
    .toString()
    .split('\n')
    .map((line) => line.split('|').map((field) => field.trim()));

  return (symbol, width = 2) => {
    const found = symbols.find(([name, , kind]) => name?.endsWith(`:${symbol}`) && kind !== 'U');
    if (!found) throw new Error(`${path} has no table ${symbol}`);
    const [name = '', offset = '', , , size = '', , section = ''] = found;
    const folder = mkdtempSync(join(tmpdir(), 'cellmos-tables-'));
    try {
      const [member, data] = [join(folder, 'member.o'), join(folder, 'data')];
      writeFileSync(member, output('ar', ['p', path, name.split(':').at(-2) ?? '']));
      output('objcopy', ['-O', 'binary', '-j', section, member, data]);
      const bytes = readFileSync(data).subarray(parseInt(offset, 16));
      return Array.from({ length: parseInt(size, 16) / width }, (_, at) =>
        bytes.readIntLE(at * width, width),
      );
    } finally {
      rmSync(folder, { recursive: true });
    }
  };
}
