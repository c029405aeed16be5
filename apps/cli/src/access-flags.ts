import { isIP } from 'node:net';
import type { ApiOptions } from '@cellmos/api';
import { InvalidArgumentError, type Command } from 'commander';

export interface AccessFlags {
  tokenFile?: string;
  trustedProxy?: string[];
  userHeader: string;
  adminUser?: string[];
  allowedHost?: string[];
}

function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').flatMap((item) => item.trim() || [])];
}

function blocks(text: string, earlier?: string[]): string[] {
  const isBlock = (block: string): boolean => {
    const [, address = '', bits = '0'] = /^([^/]+)(?:\/(\d+))?$/.exec(block) ?? [];
    return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
  };
  if (list(text).every(isBlock)) return list(text, earlier);
  throw new InvalidArgumentError('It must list IP addresses or CIDR blocks.');
}

export function addAccessFlags(command: Command): Command {
  return command
    .option('--token-file <file>', 'require the tokens in this file; see `cellmos token`')
    .option('--trusted-proxy <list>', 'reverse proxies whose word for the user is taken', blocks)
    .option('--user-header <name>', 'the header in which they name the user', 'X-Forwarded-User')
    .option('--admin-user <list>', "the proxies' users who are admins", list)
    .option('--allowed-host <list>', 'names by which the server is reached', list);
}

export function accessOf(flags: AccessFlags): NonNullable<ApiOptions['access']> {
  const { tokenFile, trustedProxy, userHeader, adminUser, allowedHost } = flags;
  return {
    tokenFile,
    trustedProxies: trustedProxy,
    userHeader,
    adminUsers: adminUser,
    allowedHosts: allowedHost,
  };
}
