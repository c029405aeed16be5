import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pcap } from '@cellmos/simulator';
import { runCellmos, scratchFolder } from '@cellmos/testing';
import { describe, expect, it } from 'vitest';
import { dialog, send, UP, voice } from './pipeline/scene.ts';

const folder = scratchFolder();
const capture = join(folder, 'call.pcap');
const config = join(folder, 'cellmos.yaml');
writeFileSync(capture, pcap([...dialog(), ...send(UP, voice(50))]));

function analyzeWith(content: string | Buffer, args: string[] = [], env = {}) {
  writeFileSync(config, content);
  return runCellmos(['analyze', capture, '--config', config, ...args], { env });
}

/** The delay is 70 ms beside the buffer. */
const bufferMsOf = ({ stdout }: { stdout: string }) => JSON.parse(stdout).streams[0].delayMs - 70;

describe('the configuration file', () => {
  it("gives way to a command's section, that to a variable, and that to a flag", () => {
    const content = 'json: true\nbuffer-ms: 10\nport: 9\nanalyze:\n  bufferMs: 20\n';
    expect(bufferMsOf(analyzeWith(content))).toBe(20);
    expect(bufferMsOf(analyzeWith(content, [], { CELLMOS_BUFFER_MS: '30' }))).toBe(30);
    expect(
      bufferMsOf(analyzeWith(content, ['--buffer-ms', '40'], { CELLMOS_BUFFER_MS: '30' })),
    ).toBe(40);
  });

  it('may be JSON in UTF-16, with lists', () => {
    const content = Buffer.from('\ufeff{"json": true,\r\n"voice-dscp": [0, 8]}', 'utf16le');
    expect(JSON.parse(analyzeWith(content).stdout).streams[0].faults).toEqual(['wrong-dscp']);
  });

  it('has a switch turned off by its variable', () => {
    expect(analyzeWith('json: true', [], { CELLMOS_JSON: 'off' }).stdout).toContain('Streams (1)');
  });

  it('repeats a flag for each item of a list', () => {
    const run = (...args: string[]) => runCellmos([...args, '--config', config]);
    const overrides = ['AMR@12.2:ie=5,bpl=10', 'PCMA:ie=1'];
    writeFileSync(config, JSON.stringify({ 'codec-override': overrides, capture: [capture] }));
    expect(
      run('predict', '--codec', 'PCMA', '--loss-percent', '1', '--delay-ms', '100').stdout,
    ).toContain('Ie 1:');
    const { stderr } = run('playout', 'plan', '--cell', 'none');
    expect(stderr).toContain('no packets in the capture had crossed');
  });

  it.each([
    ['bufer-ms: 10', /cellmos\.yaml: bufer-ms is not a known key/],
    ['serve:\n  rows: 5', /serve\.rows is not a known key/],
    ['analyze:\n  buffer-ms: deep', /analyze\.buffer-ms is invalid\. It must be a number/],
    ['json: maybe', /json is invalid\. It must be true or false/],
    ['position: roof', /position is invalid\. Allowed choices are core, handset/],
    ['rows: 1\nrows: 2', /unique at line 2/],
    ['just words', /expected lines of the form/],
  ])('is refused in one line for %j', (content, cause) => {
    const { status, stderr } = analyzeWith(content);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^cellmos: [^\n]+\n$/);
    expect(stderr).toMatch(cause);
  });
});

it('cellmos token keeps only a hash, and can revoke it', () => {
  const file = join(folder, 'tokens');
  const token = (...args: string[]) => runCellmos(['token', ...args, '--token-file', file]);
  const secret = token('add', 'wall').stdout.trim();
  expect(secret).toMatch(/^cellmos_[\w-]{43}$/);
  expect(readFileSync(file, 'utf8')).toMatch(/^wall viewer sha256:[0-9a-f]{64}\n$/);
  expect(token('add', 'wall').status).toBe(2);
  token('add', 'chief', '--role', 'admin');
  token('revoke', 'wall');
  expect(JSON.parse(token('list', '--json').stdout)).toEqual({
    tokens: [{ name: 'chief', role: 'admin' }],
  });
});

it("cellmos token keeps the file's comments and permissions", () => {
  const file = join(folder, 'kept-tokens');
  writeFileSync(file, '# wall screens\r\n');
  chmodSync(file, 0o640);
  for (const args of ['add wall', 'add wall-2', 'revoke wall']) {
    runCellmos(['token', ...args.split(' '), '--token-file', file]);
  }
  expect(readFileSync(file, 'utf8')).toMatch(/^# wall screens\nwall-2 viewer \S+\n$/);
  expect(statSync(file).mode & 0o777).toBe(0o640);
});

it('an identity key gives the same pseudonyms from a file and from its variable', () => {
  const key = 'a key of more than sixteen characters';
  const file = join(folder, 'identity.key');
  writeFileSync(file, Buffer.from(`\ufeff${key}\r\n`, 'utf16le'));
  const callerWith = (env: Record<string, string>) =>
    JSON.parse(runCellmos(['analyze', capture, '--json'], { env }).stdout).calls[0].caller.identity;
  const pseudonym = callerWith({ CELLMOS_IDENTITY_KEY_FILE: file });
  expect(pseudonym).toMatch(/^anon-/);
  expect(callerWith({ CELLMOS_IDENTITY_KEY: `${key}\n` })).toBe(pseudonym);
});
