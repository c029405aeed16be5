import { type AddressInfo, isIPv6 } from 'node:net';
import { requiresAuthentication } from './access/identify.ts';
import { TokenFileError } from './access/tokens.ts';
import { createApp } from './app.ts';
import type { ApiOptions } from './context.ts';

const LOOPBACK = /^(localhost|::1|127(\.\d+){3})$/;

/** The server cannot start. The message is one line, written for whoever runs the server. */
export class ListenError extends Error {
  override name = 'ListenError';
}

export interface Api {
  url: string;
  close(): Promise<void>;
}

function whyNot(error: NodeJS.ErrnoException, host: string, port: number): string {
  switch (error.code) {
    case 'EADDRINUSE':
      return `port ${port} on ${host} is already in use`;
    case 'EACCES':
      return `this user may not listen on port ${port}`;
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
      return `${host} is not an address of this machine`;
    default:
      return `cannot listen on ${host} port ${port}: ${error.message}`;
  }
}

/** Listens on loopback unless given a host. Port 0 takes any free port. */
export async function startApi(
  options: ApiOptions & { port: number; host?: string },
): Promise<Api> {
  const { port, host = '127.0.0.1' } = options;
  if (!LOOPBACK.test(host) && !requiresAuthentication(options.access ?? {})) {
    throw new ListenError(
      `call records are location data, so ${host} is served only with authentication: give --token-file or --trusted-proxy`,
    );
  }
  const app = await createApp(options).catch((cause: unknown) => {
    throw cause instanceof TokenFileError ? new ListenError(cause.message, { cause }) : cause;
  });
  await app.ready();
  try {
    await app.listen({ host, port });
  } catch (cause) {
    await app.close();
    throw new ListenError(whyNot(cause as NodeJS.ErrnoException, host, port), { cause });
  }
  const bound = app.server.address() as AddressInfo;
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${bound.port}`,
    close: () => app.close(),
  };
}
