import type { Store } from '@cellmos/store';
import { Command } from 'commander';
import { UsageError } from '../flags.ts';
import { addRetentionFlags, keepHouse, type RetentionFlags } from '../housekeeping.ts';
import { addConsumerFlags, ingestOptionsOf, type ConsumerFlags } from '../kafka-flags.ts';
import { addMonitorFlags, startMonitor, type MonitorFlags } from '../monitor.ts';
import { addScoringFlags, type ScoringFlags } from '../pipeline-flags.ts';
import { exitSoon, stopSignal, warn } from '../running.ts';

type Flags = ConsumerFlags & ScoringFlags & RetentionFlags & MonitorFlags & { clickhouse: string };

const USUAL_PORT = 9464;
const RETRY_MS = 1000;
const CLOSE_MS = 5000;
/** A second of the heaviest load that one consumer can take. */
const BATCH_BYTES = 32 << 20;

async function run(flags: Flags): Promise<void> {
  const options = ingestOptionsOf(flags);
  const signal = stopSignal();
  const { Ingest } = await import('@cellmos/ingest');
  const { atMost, KafkaRefusal, rest } = await import('@cellmos/kafka');
  const { openStore, StoreError, StoreUnreachable } = await import('@cellmos/store');
  const { Metrics } = await import('../metrics.ts');

  const metrics = new Metrics().addProcess();
  let problem = (): string | undefined => 'it has not yet reached the store';
  const stopMonitor = await startMonitor(flags, USUAL_PORT, metrics, () => problem());
  let store: Store | undefined;
  try {
    while (!store && !signal.aborted) {
      try {
        store = await openStore({
          url: flags.clickhouse,
          onError: ({ message }) => warn(message),
          limits: { batchBytes: BATCH_BYTES },
        });
      } catch (error) {
        if (!(error instanceof StoreUnreachable)) throw error;
        warn(`${error.message}. Trying again`);
        await rest(RETRY_MS, signal);
      }
    }
    if (!store) return;
    await store.expect('real');
    const stopHousekeeping = await keepHouse(store, flags);
    const ingest = new Ingest(store.writer, options);
    problem = () => (ingest.problem ?? store?.refreshProblem)?.message;
    metrics.addStore(store).addIngest(ingest);
    await ingest.run(signal).finally(stopHousekeeping);
    await atMost(CLOSE_MS, store.refresh());
  } catch (error) {
    const isUsage = error instanceof StoreError || error instanceof KafkaRefusal;
    throw isUsage ? new UsageError(error.message) : error;
  } finally {
    // Rows that cannot be written now have not been committed either.
    await atMost(CLOSE_MS, store?.close());
    stopMonitor();
  }
  exitSoon();
}

export function ingestCommand(): Command {
  const command = new Command('ingest')
    .description('score what probes send to Kafka, into ClickHouse')
    .requiredOption('--clickhouse <url>', 'the server, as http://USER:PASSWORD@HOST:8123/DATABASE');
  addRetentionFlags(addScoringFlags(addConsumerFlags(command)));
  return addMonitorFlags(command, USUAL_PORT).action(run);
}
