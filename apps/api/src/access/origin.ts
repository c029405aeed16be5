// Keeps other web sites from using a visitor's browser to reach the API.
import { isIP } from 'node:net';
import type { FastifyRequest } from 'fastify';
import { ApiError } from '../errors.ts';

function parse(url: string): URL | undefined {
  return URL.canParse(url) ? new URL(url) : undefined;
}

/** Only a name can be pointed at this server by a stranger (DNS rebinding), so any address will do. */
function isKnownHost(hostname: string, allowedHosts: string[]): boolean {
  return (
    hostname === 'localhost' ||
    isIP(hostname.replace(/^\[|\]$/g, '')) !== 0 ||
    allowedHosts.includes(hostname)
  );
}

export function checkHostAndOrigin({ headers }: FastifyRequest, allowedHosts: string[]): void {
  const host = parse(`http://${headers.host ?? ''}`);
  if (!host || !isKnownHost(host.hostname, allowedHosts)) {
    throw new ApiError(
      'forbidden',
      'this server is not known by that name; list it with --allowed-host',
    );
  }
  if (headers.origin === undefined) return;
  // A reverse proxy may have replaced the Host, but not the name that the browser used.
  const origin = parse(headers.origin);
  if (origin?.host !== host.host && !allowedHosts.includes(origin?.hostname ?? '')) {
    throw new ApiError('forbidden', 'requests from other sites are refused');
  }
}
