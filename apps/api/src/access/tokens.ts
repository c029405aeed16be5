// The token file: one line for each token, with its name, its role and its SHA-256.
import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { role, type Role } from '../contract/session.ts';

export interface TokenEntry {
  name: string;
  role: Role;
  hash: string;
}

/** The token file cannot be used. The message is one line. */
export class TokenFileError extends Error {}

export const TOKEN_NAME = /^[\w.@-]{1,64}$/;
const HASH = /^sha256:[0-9a-f]{64}$/;

/** A token is 256 random bits, so a plain hash is enough to keep it secret. */
export function newToken(): string {
  return `cellmos_${randomBytes(32).toString('base64url')}`;
}

export function hashToken(token: string): string {
  return `sha256:${createHash('sha256').update(token).digest('hex')}`;
}

export function formatTokenEntry(entry: TokenEntry): string {
  return `${entry.name} ${entry.role} ${entry.hash}`;
}

export function readTokenFile(path: string): TokenEntry[] {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw new TokenFileError(`cannot read the token file: ${(error as Error).message}`);
  }
  if (text.includes('\0')) throw new TokenFileError(`${path} is not UTF-8: save it as that`);
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    const [name = '', named, hash = '', extra] = line.replace(/#.*/, '').trim().split(/\s+/);
    if (name === '') return [];
    const parsed = role.safeParse(named);
    if (parsed.success && TOKEN_NAME.test(name) && HASH.test(hash) && extra === undefined) {
      return { name, role: parsed.data, hash };
    }
    throw new TokenFileError(
      `${path}, line ${index + 1}: expected a name, a role (viewer, admin or ingest) and sha256:HASH`,
    );
  });
}

/** Follows the file, so that adding or revoking a token needs no restart. */
export class TokenFile {
  private byHash = new Map<string, TokenEntry>();
  private version = '';

  constructor(
    private readonly path: string,
    private readonly onError: (error: unknown) => void,
  ) {
    readTokenFile(path);
  }

  find(token: string): TokenEntry | undefined {
    const status = statSync(this.path, { throwIfNoEntry: false });
    const version = `${status?.ino} ${status?.mtimeMs} ${status?.size}`;
    if (version !== this.version) {
      this.version = version;
      // A file that has become unreadable lets nobody in.
      this.byHash = new Map();
      try {
        this.byHash = new Map(readTokenFile(this.path).map((entry) => [entry.hash, entry]));
      } catch (error) {
        this.onError(error);
      }
    }
    return this.byHash.get(hashToken(token));
  }
}
