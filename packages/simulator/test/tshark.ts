import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const TSHARK = { name: 'tshark', install: 'apt-get install tshark' };

const CHECKSUMS = ['-o', 'ip.check_checksum:TRUE', '-o', 'udp.check_checksum:TRUE'];

/** One row for each packet. A field that occurs several times is joined by `|`, outermost first. */
export function dissect<Field extends string>(
  capture: Uint8Array,
  fields: readonly Field[],
  flags: readonly string[] = [],
): Record<Field, string>[] {
  const folder = mkdtempSync(join(tmpdir(), 'cellmos-simulator-'));
  try {
    const file = join(folder, 'capture');
    writeFileSync(file, capture);
    const output = ['-T', 'fields', '-E', 'aggregator=|', ...fields.flatMap((f) => ['-e', f])];
    return execFileSync('tshark', ['-n', '-r', file, ...CHECKSUMS, ...flags, ...output], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      stdio: 'pipe',
    })
      .split('\n')
      .slice(0, -1)
      .map((line) => line.split('\t'))
      .map((row) => Object.fromEntries(fields.map((f, i) => [f, row[i]])) as Record<Field, string>);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
