import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newIdentityKey } from '@cellmos/probe';
import type { Command } from 'commander';
import { UsageError } from './flags.ts';
import { readSecret } from './secret.ts';

const MIN_KEY_CHARACTERS = 16;
const KEY_FILE = 'identity.key';

interface IdentityFlags {
  identityKey?: string;
  identityKeyFile?: string;
  clearIdentities?: boolean;
  data?: string;
}

/** A data folder has a key of its own, so that pseudonyms and search outlast a restart. */
function keyOfFolder(dataDir: string): string {
  const path = join(dataDir, KEY_FILE);
  try {
    mkdirSync(dataDir, { recursive: true });
    writeFileSync(path, `${newIdentityKey()}\n`, { flag: 'wx', mode: 0o600, flush: true });
  } catch (error) {
    const { code, path: failed, message } = error as NodeJS.ErrnoException;
    if (code !== 'EEXIST' || failed !== path)
      throw new UsageError(`cannot use ${dataDir} as a data folder: ${message}`);
  }
  return readFileSync(path, 'utf8').trim();
}

function resolveKey(command: Command): string {
  const { identityKey, identityKeyFile, clearIdentities, data } = command.opts<IdentityFlags>();
  const given = identityKeyFile ? readSecret('--identity-key-file', identityKeyFile) : identityKey;
  if (given !== undefined && given.length < MIN_KEY_CHARACTERS) {
    throw new UsageError(`the identity key must have at least ${MIN_KEY_CHARACTERS} characters`);
  }
  if (given !== undefined) return given;
  if (command.name() === 'serve' && data) return keyOfFolder(data);
  if (command.name() === 'probe' && !clearIdentities) {
    process.stderr.write(
      'Warning: with no --identity-key-file, calls from this probe cannot be found by number.\n',
    );
  }
  return newIdentityKey();
}

/** By the time that the action runs, `identityKey` holds the key. */
export function addIdentityFlags(command: Command): Command {
  return command
    .option(
      '--identity-key-file <file>',
      "the key for subscribers' pseudonyms, shared by probes and the API",
    )
    .option('--identity-key <text>', "the same; prefer this flag's variable")
    .option('--clear-identities', 'keep numbers and SIP URIs as they are')
    .hook('preAction', () => void command.setOptionValue('identityKey', resolveKey(command)));
}
