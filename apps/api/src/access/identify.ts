import { BlockList, isIP } from 'node:net';
import type { FastifyRequest } from 'fastify';
import type { SessionResponse } from '../contract/session.ts';
import { hashToken, TokenFile } from './tokens.ts';

export interface AccessSettings {
  tokenFile?: string | undefined;
  /** Addresses or CIDR blocks whose `userHeader` is believed. */
  trustedProxies?: string[] | undefined;
  userHeader?: string | undefined;
  /** The proxy's users who are admins. The others are viewers. */
  adminUsers?: string[] | undefined;
  /** Names by which the server is reached, beside addresses and localhost. */
  allowedHosts?: string[] | undefined;
  /** Lets other commands of this machine's user in, while the server holds their data folder. */
  localToken?: string | undefined;
}

export type User = NonNullable<SessionResponse['user']>;

export const SESSION_COOKIE = 'cellmos_session';
const COOKIE_VALUE = new RegExp(`(?:^|; *)${SESSION_COOKIE}=([\\w-]+)`);

export function requiresAuthentication({
  tokenFile,
  trustedProxies = [],
}: AccessSettings): boolean {
  return tokenFile !== undefined || trustedProxies.length > 0;
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 6 ? 'ipv6' : 'ipv4';
}

/** Says who a request is from. */
export class Identifier {
  private readonly tokens: TokenFile | undefined;
  private readonly proxies = new BlockList();

  constructor(
    private readonly settings: AccessSettings,
    onError: (error: unknown) => void,
  ) {
    this.tokens =
      settings.tokenFile === undefined ? undefined : new TokenFile(settings.tokenFile, onError);
    for (const block of settings.trustedProxies ?? []) {
      const [address = '', bits] = block.split('/');
      if (bits === undefined) this.proxies.addAddress(address, familyOf(address));
      else this.proxies.addSubnet(address, Number(bits), familyOf(address));
    }
  }

  ofToken(token: string): User | undefined {
    const { localToken } = this.settings;
    if (localToken && hashToken(token) === hashToken(localToken))
      return { name: 'local', role: 'admin', via: 'token' };
    const entry = this.tokens?.find(token);
    return entry && { name: entry.name, role: entry.role, via: 'token' };
  }

  ofRequest(request: FastifyRequest): User | undefined {
    const { authorization = '', cookie = '' } = request.headers;
    const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? COOKIE_VALUE.exec(cookie)?.[1];
    return (token === undefined ? undefined : this.ofToken(token)) ?? this.ofProxy(request);
  }

  private ofProxy({ socket, headers }: FastifyRequest): User | undefined {
    const { userHeader = 'x-forwarded-user', adminUsers = [] } = this.settings;
    const peer = socket.remoteAddress;
    const name = headers[userHeader.toLowerCase()];
    if (
      !peer ||
      typeof name !== 'string' ||
      name === '' ||
      !this.proxies.check(peer, familyOf(peer))
    )
      return undefined;
    return { name, role: adminUsers.includes(name) ? 'admin' : 'viewer', via: 'proxy' };
  }
}
