import { chmodSync, chownSync, existsSync, renameSync, statSync, writeFileSync } from 'node:fs';
import type { TokenEntry } from '@cellmos/api/tokens';
import { formatTable } from '@cellmos/report/text-table';
import { Command, Option } from 'commander';
import { fileError, readText } from '../files.ts';
import { UsageError } from '../flags.ts';

interface TokenFlags {
  tokenFile: string;
  role: TokenEntry['role'];
  json?: boolean;
}

async function readEntries(path: string): Promise<TokenEntry[]> {
  const { readTokenFile, TokenFileError } = await import('@cellmos/api/tokens');
  try {
    return readTokenFile(path);
  } catch (error) {
    throw error instanceof TokenFileError ? new UsageError(error.message) : error;
  }
}

/** With its comments. */
function readLines(path: string): string[] {
  const text = existsSync(path) ? readText('--token-file', path).trimEnd() : '';
  return text === '' ? [] : text.split('\n');
}

/** A running server reads the file again: it must never see half of it, nor lose the right to. */
function writeLines(path: string, lines: string[]): void {
  const draft = `${path}.new`;
  try {
    const before = statSync(path, { throwIfNoEntry: false });
    writeFileSync(draft, lines.map((line) => `${line}\n`).join(''), { mode: 0o600 });
    if (before) {
      chownSync(draft, before.uid, before.gid);
      chmodSync(draft, before.mode);
    }
    renameSync(draft, path);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

async function add(name: string, { tokenFile, role, json }: TokenFlags): Promise<void> {
  const { formatTokenEntry, hashToken, newToken, TOKEN_NAME } = await import('@cellmos/api/tokens');
  if (!TOKEN_NAME.test(name))
    throw new UsageError("a token's name is up to 64 letters, digits and . _ @ -");
  const entries = existsSync(tokenFile) ? await readEntries(tokenFile) : [];
  if (entries.some((entry) => entry.name === name))
    throw new UsageError(`${tokenFile} already has a token named ${name}`);
  const token = newToken();
  const line = formatTokenEntry({ name, role, hash: hashToken(token) });
  writeLines(tokenFile, [...readLines(tokenFile), line]);
  process.stdout.write(`${json ? JSON.stringify({ name, role, token }) : token}\n`);
  process.stderr.write('Keep this token now: the file holds only its hash.\n');
}

async function revoke(name: string, { tokenFile }: TokenFlags): Promise<void> {
  const entries = await readEntries(tokenFile);
  if (!entries.some((entry) => entry.name === name))
    throw new UsageError(`${tokenFile} has no token named ${name}`);
  const kept = readLines(tokenFile).filter((line) => line.trim().split(/\s/)[0] !== name);
  writeLines(tokenFile, kept);
}

async function list({ tokenFile, json }: TokenFlags): Promise<void> {
  const tokens = (await readEntries(tokenFile)).map(({ name, role }) => ({ name, role }));
  const table = formatTable(
    [
      { title: 'Name', value: ({ name }) => name },
      { title: 'Role', value: ({ role }) => role },
    ],
    tokens,
  );
  process.stdout.write(`${json ? JSON.stringify({ tokens }) : table}\n`);
}

export function tokenCommand(): Command {
  const command = new Command('token').description("add, list and revoke the API's tokens");
  const subcommand = (usage: string, description: string): Command =>
    command
      .command(usage)
      .description(description)
      .requiredOption('--token-file <file>', 'the file of hashed tokens');
  subcommand('add <name>', 'make a token, and print it once')
    .addOption(
      new Option('--role <role>', 'what it may do')
        .choices(['viewer', 'admin', 'ingest'])
        .default('viewer'),
    )
    .option('--json', 'print JSON')
    .action(add);
  subcommand('list', "print the tokens' names and roles")
    .option('--json', 'print JSON')
    .action(list);
  subcommand('revoke <name>', 'remove a token, which signs its holder out').action(revoke);
  return command;
}
