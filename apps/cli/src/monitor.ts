// /healthz and /metrics, for the commands that have no API.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import type { Command } from 'commander';
import { integerIn, UsageError } from './flags.ts';
import type { Metrics } from './metrics.ts';
import { log } from './running.ts';

export interface MonitorFlags {
  port?: number;
  host: string;
}

export function addMonitorFlags(command: Command, usualPort: number): Command {
  return command
    .option(
      '--port <n>',
      `for /healthz and /metrics (default: ${usualPort}, or any free port if that is taken)`,
      integerIn(0, 65535),
    )
    .option('--host <address>', 'the address for them', '127.0.0.1');
}

/** `problem` says why the process is not doing its work, if it is not. Returns the stop. */
export async function startMonitor(
  { port, host }: MonitorFlags,
  usualPort: number,
  metrics: Metrics,
  problem: () => string | undefined,
): Promise<() => void> {
  async function answer(path: string | undefined): Promise<[number, string | object]> {
    if (path === '/metrics') return [200, await metrics.text()];
    if (path !== '/healthz') {
      return [404, { error: { code: 'not-found', message: 'there are /healthz and /metrics' } }];
    }
    const message = problem();
    return message ? [503, { error: { code: 'unavailable', message } }] : [200, { status: 'ok' }];
  }
  const server = createServer(async (request, response) => {
    const [status, body] = await answer(request.url?.split('?', 1)[0]).catch(
      (error: Error) => [500, error.message] as const,
    );
    const isText = typeof body === 'string';
    response.writeHead(status, {
      'content-type': isText ? 'text/plain; version=0.0.4; charset=utf-8' : 'application/json',
    });
    response.end(isText ? body : JSON.stringify(body));
  });
  const listen = (on: number): Promise<Server[]> => once(server.listen(on, host), 'listening');
  await listen(port ?? usualPort)
    .catch((error: unknown) => (port === undefined ? listen(0) : Promise.reject(error)))
    .catch(({ code }: NodeJS.ErrnoException) => {
      const why = code === 'EADDRINUSE' ? 'it is already in use' : code;
      throw new UsageError(`cannot listen on ${host} port ${port ?? usualPort}: ${why}`);
    });
  const bound = (server.address() as AddressInfo).port;
  log(`Health and metrics are at http://${isIPv6(host) ? `[${host}]` : host}:${bound}`);
  return () => server.close().closeAllConnections();
}
