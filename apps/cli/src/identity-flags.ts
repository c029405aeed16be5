import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newIdentityKey } from '@cellmos/probe';
import type { Command } from 'commander';
import { readText } from './files.ts';
import { UsageError } from './flags.ts';
import { readSecret, trimSecret } from './secret.ts';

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
  const read = (): string => trimSecret(readText('--data', path));
  let key: string;
  try {
    mkdirSync(dataDir, { recursive: true });
    const exists = existsSync(path);
    // A full disk or a crash can leave the file empty.
    if (!exists || read() === '') {
      const flag = exists ? 'w' : 'wx';
      writeFileSync(path, `${newIdentityKey()}\n`, { flag, mode: 0o600, flush: true });
    }
    key = read();
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    const why = code === 'ENOSPC' ? 'its disk is full' : message;
    throw new UsageError(`cannot use ${dataDir} as a data folder: ${why}`);
  }
  if (key.length < MIN_KEY_CHARACTERS) {
    throw new UsageError(`${path} is too short for a key: restore it, or delete it for a new one`);
  }
  return key;
}

function resolveKey(command: Command): string {
  const { identityKey, identityKeyFile, clearIdentities, data } = command.opts<IdentityFlags>();
  const given = identityKeyFile
    ? readSecret('--identity-key-file', identityKeyFile)
    : identityKey && trimSecret(identityKey);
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
