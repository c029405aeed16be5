// The API and the dashboard, as `serve` and `api` both run them.
import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import type { Api, ApiOptions } from '@cellmos/api';
import type { Store } from '@cellmos/store';
import type { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { accessOf, addAccessFlags, type AccessFlags } from './access-flags.ts';
import { addAlertFlags, alertOptionsOf, type AlertFlags } from './alert-flags.ts';
import { announceServer } from './data-folder.ts';
import { integerIn, UsageError } from './flags.ts';
import { addPipelineFlags, scoringSettingsOf, type PipelineFlags } from './pipeline-flags.ts';
import { uploadOptionsOf } from './uploads.ts';

const DEFAULT_PORT = 8080;

export type ApiFlags = AccessFlags &
  AlertFlags &
  PipelineFlags & { port: number; host: string; tileUrl?: string; data?: string };

/** The pipeline's flags are among them, since the API scores uploaded captures. */
export function addApiFlags(command: Command): Command {
  command
    .option(
      '--port <n>',
      'the port to listen on; 0 takes any free one',
      integerIn(0, 65535),
      DEFAULT_PORT,
    )
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--tile-url <url>', 'a tile server for the map, with {z}, {x} and {y} in it');
  return addPipelineFlags(addAlertFlags(addAccessFlags(command)));
}

/** Listens, and prints the URL. */
export async function serveApi(
  store: Store,
  flags: ApiFlags,
  more: Partial<ApiOptions> = {},
): Promise<Api> {
  const { ListenError, startApi } = await import('@cellmos/api');
  const localToken = randomUUID();
  const api = await startApi({
    store,
    version: manifest.version,
    host: flags.host,
    port: flags.port,
    tileUrl: flags.tileUrl,
    access: { ...accessOf(flags), localToken },
    identityKey: flags.identityKey,
    scoredWith: scoringSettingsOf(flags),
    dashboardDir: fileURLToPath(new URL('./dashboard/', import.meta.url)),
    ...alertOptionsOf(flags),
    ...uploadOptionsOf(store, flags),
    ...more,
  }).catch((error: unknown) => {
    throw error instanceof ListenError ? new UsageError(error.message) : error;
  });
  const withdraw = flags.data ? await announceServer(flags.data, api.url, localToken) : undefined;
  process.stdout.write(`cellmos is serving at ${api.url}\n`);
  return {
    url: api.url,
    async close() {
      await withdraw?.();
      await api.close();
    },
  };
}
