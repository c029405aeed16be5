import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { basename } from 'node:path';
import type { ApiOptions, IngestStatus } from '@cellmos/api';
import type { Ingest } from '@cellmos/ingest';
import { inputsOf, Pseudonyms } from '@cellmos/probe';
import type { Store } from '@cellmos/store';
import { Command } from 'commander';
import { addApiFlags, serveApi, type ApiFlags } from '../api-server.ts';
import { UsageError } from '../flags.ts';
import { addRetentionFlags, keepHouse, type RetentionFlags } from '../housekeeping.ts';
import { addInputFlags, openInputs, type InputFlags, type Inputs } from '../inputs.ts';
import { addConsumerFlags, ingestOptionsOf, type ConsumerFlags } from '../kafka-flags.ts';
import { scoringSettingsOf } from '../pipeline-flags.ts';
import { exitSoon, log, stopSignal, warn } from '../running.ts';

type ServeFlags = ApiFlags & InputFlags & ConsumerFlags & RetentionFlags & { demo?: boolean };

/** Each batch costs a refresh of the rollups, however few rows it has. */
const BATCH_AGE_MS = 3000;

async function demoInputs(signal: AbortSignal, nowUs: number): Promise<Inputs> {
  const { demoTraffic } = await import('@cellmos/simulator');
  return inputsOf([{ name: 'demo', bytes: demoTraffic({ signal, nowUs }) }]);
}

/** The API's log. While the disk is full, one line a minute stands for all that fails. */
function apiLogOf(store: Store): ApiOptions['log'] {
  return {
    write(entry) {
      const problem = store.diskProblem;
      if (problem && entry.includes(problem)) warn(problem);
      else process.stderr.write(entry);
    },
  };
}

async function checkKey(store: Store, { data, identityKey }: ServeFlags): Promise<void> {
  if (!data || !identityKey) return;
  if (await store.beganWithKey(new Pseudonyms(identityKey).of('fingerprint'))) return;
  warn(`${data} began with another identity key, so its older calls cannot be found by number`);
}

async function serve(files: string[], flags: ServeFlags): Promise<void> {
  const hasInput = files.length > 0 || (flags.interface ?? flags.watch ?? flags.hep) !== undefined;
  if (flags.demo && (hasInput || flags.kafka)) {
    throw new UsageError('--demo cannot be combined with capture files, live input or --kafka');
  }
  const scoring = scoringSettingsOf(flags);
  // A temporary store has none of the rows that a group's offsets stand for.
  const group = flags.group ?? `${flags.topicPrefix}.serve${flags.data ? '' : `.${randomUUID()}`}`;
  const ingestOptions = flags.kafka && ingestOptionsOf({ ...flags, group });
  const captured = hasInput ? await openInputs(files, flags) : undefined;
  const signal = stopSignal();

  const { openStore, openTemporaryStore, StoreError } = await import('@cellmos/store');
  const { Metrics } = await import('../metrics.ts');
  const { runOwnProbe } = await import('../own-probe.ts');
  const metrics = new Metrics();
  const atRest = ingestOptions ? 'live' : 'idle';
  const status: IngestStatus = {
    ingest: captured?.isLive ? 'live' : 'loading',
    sources: captured?.names.map((name) => basename(name)) ?? [],
    warnings: [],
  };
  // What was read before a failure is still worth showing.
  const fail = (error: Error): void => {
    status.ingest = 'failed';
    status.warnings = [error.message];
    log(`Ingest stopped: ${error.message}`);
  };

  async function load(store: Store): Promise<void> {
    const liveFromUs = flags.demo ? Date.now() * 1000 : undefined;
    const inputs = liveFromUs ? await demoInputs(signal, liveFromUs) : captured;
    if (inputs) await runOwnProbe(inputs, flags, { store, metrics, status, liveFromUs, signal });
    else await store.refresh();
    if (status.ingest !== 'failed') status.ingest = atRest;
  }

  let ingest: Ingest | undefined;
  async function consume(store: Store): Promise<void> {
    if (!ingestOptions) return;
    const { Ingest } = await import('@cellmos/ingest');
    ingest = new Ingest(store.writer, ingestOptions);
    metrics.addIngest(ingest);
    await ingest.run(signal);
  }

  const asUsage = (error: unknown): never => {
    throw error instanceof StoreError ? new UsageError(error.message) : error;
  };
  const settings = {
    onError: (error: Error) => warn(store.diskProblem ?? error.message),
    limits: { batchAgeMs: BATCH_AGE_MS },
  };
  const store: Store = await (
    flags.data ? openStore({ ...settings, dataDir: flags.data }) : openTemporaryStore(settings)
  ).catch(asUsage);
  try {
    if (flags.demo) await store.expect('synthetic');
    else if (captured || ingestOptions) await store.expect('real');
    await checkKey(store, flags);
    const stopHousekeeping = await keepHouse(store, flags);

    const api = await serveApi(store, flags, {
      scoring,
      ingestStatus: () => status,
      problem: () => store.diskProblem ?? ingest?.problem?.message,
      log: apiLogOf(store),
      moreMetrics: () => metrics.text(),
    });
    if (!flags.demo && !flags.data && !captured && !ingestOptions) {
      log('There is nothing to show: give a capture file, live input, --kafka, --demo or --data.');
    }

    await Promise.all([load(store).catch(fail), consume(store).catch(fail)]);
    if (!signal.aborted) await once(signal, 'abort');
    stopHousekeeping();
    await api.close();
  } catch (error) {
    asUsage(error);
  } finally {
    await store.close().catch(asUsage);
  }
  if (ingestOptions) exitSoon();
}

export function serveCommand(): Command {
  const command = new Command('serve')
    .description('score captures, live input or demo traffic, and serve the dashboard and the API')
    .argument('[files...]', 'captures, merged by time')
    .option('--demo', 'serve a synthetic network: 30 minutes of history, then live')
    .option('--data <dir>', 'keep the results in this folder (default: a temporary one)');
  addRetentionFlags(addConsumerFlags(addInputFlags(addApiFlags(command))));
  return command.action(serve);
}
