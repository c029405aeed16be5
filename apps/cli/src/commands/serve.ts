import { once } from 'node:events';
import { basename } from 'node:path';
import type { IngestStatus } from '@cellmos/api';
import { type CaptureInput, openCapture } from '@cellmos/probe';
import type { RowSink } from '@cellmos/scoring';
import type { Store } from '@cellmos/store';
import { Command } from 'commander';
import { addApiFlags, serveApi, type ApiFlags } from '../api-server.ts';
import { UsageError } from '../flags.ts';
import { scoreCaptures } from '../pipeline.ts';

type ServeFlags = ApiFlags & { demo?: boolean };

/** Each batch costs a refresh of the rollups, however few rows it has. */
const BATCH_AGE_MS = 3000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const log = (line: string): void => void process.stderr.write(`${line}\n`);

function stopSignal(): AbortSignal {
  const stop = new AbortController();
  // A repeated signal must not cut the drain short: under npm, one Ctrl-C arrives twice.
  for (const name of STOP_SIGNALS) process.on(name, () => stop.abort());
  return stop.signal;
}

async function demoInput(signal: AbortSignal, nowUs: number): Promise<CaptureInput> {
  const { demoTraffic } = await import('@cellmos/simulator');
  return { name: 'demo', bytes: demoTraffic({ signal, nowUs }) };
}

/** Scores the captures or the demo into the store, and keeps `status` up to date. */
async function ingest(
  captures: CaptureInput[],
  store: Store,
  status: IngestStatus,
  flags: ServeFlags,
  signal: AbortSignal,
): Promise<void> {
  const { writer } = store;
  const startUs = Date.now() * 1000;
  const inputs = flags.demo ? [await demoInput(signal, startUs)] : captures;
  let latestUs = 0;
  const sink: RowSink = {
    call: (call) => writer.call(call),
    window(window) {
      latestUs = Math.max(latestUs, window.endUs);
      writer.window(window);
    },
  };
  const afterChunk = async (): Promise<void> => {
    await writer.ready();
    // Scoring never waits for anything else, and requests must get a turn.
    await new Promise(setImmediate);
    if (flags.demo && status.ingest === 'loading' && latestUs >= startUs) {
      await store.refresh();
      status.ingest = 'live';
    }
  };

  const result =
    inputs.length > 0 ? await scoreCaptures(inputs, sink, flags, { afterChunk, signal }) : null;
  if (signal.aborted) return;
  await store.refresh();
  status.warnings = result?.warnings ?? [];
  status.ingest = 'idle';
  for (const warning of status.warnings) log(`Warning: ${warning}`);
  if (result) log(`Read ${result.packets.toLocaleString('en')} packets.`);
}

async function serve(files: string[], flags: ServeFlags): Promise<void> {
  if (flags.demo && files.length > 0) {
    throw new UsageError('--demo cannot be combined with capture files');
  }
  const captures: CaptureInput[] = [];
  for (const file of files) captures.push(await openCapture(file));
  const signal = stopSignal();
  // A read from a quiet pipe would otherwise never return.
  if (files.includes('-')) signal.addEventListener('abort', () => process.stdin.destroy());

  const { openStore, openTemporaryStore, StoreError } = await import('@cellmos/store');
  const status: IngestStatus = {
    ingest: 'loading',
    sources: captures.map((capture) => basename(capture.name)),
    warnings: [],
  };
  const settings = {
    onError: (error: Error) => log(`Warning: ${error.message}`),
    limits: { batchAgeMs: BATCH_AGE_MS },
  };
  let store: Store | undefined;
  try {
    store = await (flags.data
      ? openStore({ ...settings, dataDir: flags.data })
      : openTemporaryStore(settings));
    if (flags.demo) await store.expect('synthetic');
    else if (captures.length > 0) await store.expect('real');

    const api = await serveApi(store, flags, { ingestStatus: () => status });
    if (!flags.demo && !flags.data && captures.length === 0) {
      log('There is nothing to show: give a capture file, --demo or --data.');
    }

    // What was read before a failure is still worth showing.
    await ingest(captures, store, status, flags, signal).catch((error: Error) => {
      status.ingest = 'failed';
      status.warnings = [error.message];
      log(`Ingest stopped: ${error.message}`);
    });
    if (!signal.aborted) await once(signal, 'abort');
    await api.close();
  } catch (error) {
    throw error instanceof StoreError ? new UsageError(error.message) : error;
  } finally {
    await store?.close();
  }
}

export function serveCommand(): Command {
  const command = new Command('serve')
    .description('score captures or demo traffic, and serve the dashboard and the API')
    .argument('[files...]', 'captures, merged by time')
    .option('--demo', 'serve a synthetic network: 30 minutes of history, then live')
    .option('--data <dir>', 'keep the results in this folder (default: a temporary one)');
  addApiFlags(command);
  return command.action(serve);
}
