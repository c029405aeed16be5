import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { pcap, pcapng } from '@cellmos/simulator';
import { runCellmos, scratchFolder } from '@cellmos/testing';
import { describe, expect, it } from 'vitest';
import { inTimeOrder } from './pipeline/analyze.ts';
import { CELL_A, datagram, dialog, downlink, send, UP, voice } from './pipeline/scene.ts';

const folder = scratchFolder();
const uplink = send(
  UP,
  voice(500).filter((_, n) => n % 50 !== 7),
);
const packets = inTimeOrder([...dialog({ callId: 'a\x1b[2Jb' }), ...uplink, ...downlink(500)]);

function file(name: string, content: string | Uint8Array) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const whole = file('whole.pcap', pcap(packets));
const json = (args: string[], options = {}) =>
  JSON.parse(runCellmos(['analyze', '--json', '--clear-identities', ...args], options).stdout);

describe('cellmos analyze', () => {
  it('prints tables, with no control characters from the capture', () => {
    const { status, stdout } = runCellmos(['analyze', whole]);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /198\.18\.0\.1:49120 +192\.0\.2\.2:10000 +0x00001111 +AMR-WB 12\.65 +490 +10 /,
    );
    expect(stdout).toMatch(new RegExp(`${CELL_A} +1 +2\\.00 +3\\.\\d\\d +- +-`));
    expect(stdout).toContain('a?[2Jb');
  });

  it('gives the same result for pcapng, gzip, standard input and a split capture', () => {
    const expected = json([whole]);
    expect(expected.capture).toMatchObject({ packets: packets.length, warnings: [] });
    expect(json([file('ng.txt', pcapng(packets, { bigEndian: true, nanoseconds: true }))])).toEqual(
      expected,
    );
    expect(json([file('zipped.pcap', gzipSync(pcap(packets, { nanoseconds: true })))])).toEqual(
      expected,
    );
    expect(json(['-'], { input: gzipSync(pcapng(packets)) })).toEqual(expected);
    const rest = packets.filter((packet) => !uplink.includes(packet));
    expect(json([file('up.pcap', pcap(uplink)), file('rest.pcap', pcap(rest))])).toEqual(expected);
  });

  it('takes a flag from its variable', () => {
    const { stdout } = runCellmos(['analyze', whole], {
      env: { CELLMOS_JSON: '1', CELLMOS_BUFFER_MS: '100' },
    });
    expect(JSON.parse(stdout).streams[0].delayMs).toBe(170);
    expect(runCellmos(['analyze', whole], { env: { CELLMOS_JSON: 'false' } }).stdout).toContain(
      'Streams (2)',
    );
  });

  it.each([
    ['a missing file', [join(folder, 'absent.pcap')], /absent\.pcap: no such file/],
    ['an empty file', [file('empty.pcap', '')], /empty\.pcap: it is empty/],
    [
      'text',
      [file('notes.pcap', 'hello, this is text')],
      /notes\.pcap: not a pcap or pcapng capture/,
    ],
    [
      'gzipped text',
      [file('notes.gz', gzipSync('hello, this is text'))],
      /not a pcap or pcapng capture/,
    ],
    ['a folder', [folder], /it is a folder/],
    ['no file', [], /name a capture file/],
    ['a bad value', [whole, '--buffer-ms', 'deep'], /--buffer-ms.*number from 0 to 1000/],
    ['an unknown flag', [whole, '--jsno'], /unknown option/],
  ])('refuses %s in one line, with exit code 2', (_, args, cause) => {
    const { status, stdout, stderr } = runCellmos(['analyze', ...args]);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/^cellmos: [^\n]+\n$/);
    expect(stderr).toMatch(cause);
  });

  it.each([
    ['pcap', pcap(packets).slice(0, -30)],
    ['pcapng', pcapng(packets).slice(0, -30)],
    ['gzip', gzipSync(pcap(packets)).subarray(0, -40)],
  ])('scores a %s file up to where it is cut off', (name, bytes) => {
    const { status, stdout, stderr } = runCellmos([
      'analyze',
      '--json',
      file(`cut.${name}`, bytes),
    ]);
    expect(status).toBe(0);
    expect(stderr).toContain('cut off');
    expect(JSON.parse(stdout).streams[0].packets).toBeGreaterThan(470);
  });

  it('says what a capture without voice holds', () => {
    const lookups = [0, 1, 2].map((n) => datagram(n, { ...UP, dstPort: 53 }, new Uint8Array(30)));
    const { capture, streams } = json([file('dns.pcap', pcap(lookups))]);
    expect(streams).toEqual([]);
    expect(capture.warnings).toEqual([
      'No voice stream was found. The capture holds 3 UDP packets.',
    ]);
  });
});

describe('cellmos', () => {
  it('has help and a version', () => {
    expect(runCellmos(['--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('analyze'),
    });
    expect(runCellmos(['--version'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/),
    });
  });
});
