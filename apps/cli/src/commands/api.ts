import { once } from 'node:events';
import type { IngestStatus } from '@cellmos/api';
import type { Store } from '@cellmos/store';
import { Command } from 'commander';
import { addApiFlags, serveApi, type ApiFlags } from '../api-server.ts';
import { UsageError } from '../flags.ts';
import { scoringSettingsOf } from '../pipeline-flags.ts';
import { stopSignal, warn } from '../running.ts';

/** Consumers may write at any time, so the dashboard must keep asking. */
const STATUS: IngestStatus = { ingest: 'live', sources: [], warnings: [] };

async function run(flags: ApiFlags & { clickhouse: string }): Promise<void> {
  const scoring = scoringSettingsOf(flags);
  const signal = stopSignal();
  const { openStore, StoreError } = await import('@cellmos/store');
  let store: Store | undefined;
  try {
    store = await openStore({ url: flags.clickhouse, onError: ({ message }) => warn(message) });
    const api = await serveApi(store, flags, { scoring, ingestStatus: () => STATUS });
    if (!signal.aborted) await once(signal, 'abort');
    await api.close();
  } catch (error) {
    throw error instanceof StoreError ? new UsageError(error.message) : error;
  } finally {
    // A request whose rows are still unwritten has been answered with an error.
    await store?.close().catch((error: Error) => warn(error.message));
  }
}

export function apiCommand(): Command {
  const command = new Command('api')
    .description('serve the dashboard and the API from ClickHouse')
    .requiredOption('--clickhouse <url>', 'the server, as http://USER:PASSWORD@HOST:8123/DATABASE');
  return addApiFlags(command).action(run);
}
