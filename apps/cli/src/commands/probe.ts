import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { KafkaSettings, Outbox } from '@cellmos/kafka';
import { checkHeartbeat, ProbeState } from '@cellmos/messages';
import { Probe, warningsOf } from '@cellmos/probe';
import { Command } from 'commander';
import { numberIn, UsageError } from '../flags.ts';
import { heartbeatOf } from '../heartbeat.ts';
import { addInputFlags, openInputs, type InputFlags, type Inputs } from '../inputs.ts';
import { addKafkaFlags, kafkaSettingsOf, type KafkaFlags } from '../kafka-flags.ts';
import { addMonitorFlags, startMonitor, type MonitorFlags } from '../monitor.ts';
import { addProbeFlags, type ProbeFlags } from '../pipeline-flags.ts';
import { exitSoon, log, stopSignal, warn } from '../running.ts';

type Flags = ProbeFlags &
  InputFlags &
  KafkaFlags &
  MonitorFlags & { spool?: string; spoolMaxMib: number; json?: boolean };

const USUAL_PORT = 9465;
/** After a signal. What is not delivered by then stays in the spool. */
const DRAIN_MS = 10_000;
const FAREWELL_MS = 5000;

/** One for each destination, so that what is left over never goes to another. */
function usualSpool(probeId: string, { brokers, topicPrefix }: KafkaSettings): string {
  const state = process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state');
  const identity = JSON.stringify([probeId, brokers.toSorted(), topicPrefix]);
  const digest = createHash('sha256').update(identity).digest('hex').slice(0, 8);
  return join(state, 'cellmos', 'spool', `${probeId.replace(/[^\w-]/g, '_')}-${digest}`);
}

/** Returns the warnings about the input. */
async function deliver(
  inputs: Inputs,
  probe: Probe,
  outbox: Outbox,
  signal: AbortSignal,
): Promise<string[]> {
  try {
    const warnings = await inputs.feed(probe, {
      signal,
      async afterChunk() {
        if (!inputs.isLive) await outbox.ready(signal);
        // Reading never waits for anything else, and sending must get a turn.
        await nextTurn();
      },
    });
    return [...warnings, ...warningsOf(probe.counters)];
  } finally {
    probe.finish();
    await outbox.drain(signal);
    if (!outbox.problem) await outbox.drain(AbortSignal.timeout(DRAIN_MS));
  }
}

function report(probe: Probe, outbox: Outbox, warnings: string[], { json }: Flags): void {
  const { packets } = probe.counters;
  const { messages } = outbox.sent;
  const { bytes: spoolBytes, dropped } = outbox.spool;
  const count = (value: number): string => value.toLocaleString('en');
  warnings.forEach(warn);
  if (dropped > 0) warn(`${count(dropped)} messages were dropped`);
  if (spoolBytes > 0) warn(`${count(spoolBytes)} bytes wait in the spool for the next start`);
  log(`Read ${count(packets)} packets, and delivered ${count(messages)} messages.`);
  const result = { packets, messages, dropped, spoolBytes, warnings };
  if (json) process.stdout.write(`${JSON.stringify(result)}\n`);
}

async function run(files: string[], flags: Flags): Promise<void> {
  const settings = kafkaSettingsOf(flags);
  const { probeId } = flags;
  const hasInput = files.length > 0 || (flags.interface ?? flags.watch ?? flags.hep) !== undefined;
  const spoolMaxBytes = flags.spoolMaxMib * 2 ** 20;
  const { KafkaRefusal, Outbox, SpoolError } = await import('@cellmos/kafka');
  const { Metrics } = await import('../metrics.ts');

  let state = ProbeState.LIVE;
  const probe = new Probe(flags, {
    event: (event) => outbox.event(event),
    summary: (summary) => outbox.summary(summary),
  });
  try {
    checkHeartbeat(heartbeatOf(probeId, probe, [], state));
  } catch (error) {
    throw new UsageError(`--probe-id: ${(error as Error).message}`);
  }
  const inputs = hasInput ? await openInputs(files, flags) : undefined;
  // Only now, since opening a quiet pipe waits, and a signal must be able to end that.
  const signal = stopSignal();
  let outbox: Outbox;
  try {
    outbox = new Outbox(settings, {
      probeId,
      spoolFolder: flags.spool ?? usualSpool(probeId, settings),
      spoolMaxBytes,
      canWait: !inputs?.isLive && !files.includes('-'),
      heartbeat: () => heartbeatOf(probeId, probe, inputs?.names ?? [], state),
      warn,
    });
  } catch (error) {
    throw error instanceof SpoolError ? new UsageError(error.message) : error;
  }
  if (!inputs && outbox.spool.bytes === 0) {
    await outbox.close(0);
    throw new UsageError('give capture files, --interface, --watch or --hep');
  }

  let stopMonitor: (() => void) | undefined;
  let warnings: string[];
  try {
    const metrics = new Metrics().addProcess().addProbe(probe).addOutbox(outbox, spoolMaxBytes);
    stopMonitor = await startMonitor(flags, USUAL_PORT, metrics, () => outbox.problem?.message);
    const work = inputs ? deliver(inputs, probe, outbox, signal) : outbox.drain(signal);
    warnings = (await Promise.race([work, outbox.refused])) ?? [];
    // Live input that ends by itself has failed, and its probe must show as silent.
    if (signal.aborted) state = ProbeState.STOPPED;
    else if (!inputs?.isLive) state = ProbeState.FINISHED;
  } catch (error) {
    throw error instanceof KafkaRefusal ? new UsageError(error.message) : error;
  } finally {
    await outbox.close(state === ProbeState.LIVE ? 0 : FAREWELL_MS);
    stopMonitor?.();
  }
  report(probe, outbox, warnings, flags);
  if (state === ProbeState.LIVE) throw new UsageError(`${inputs?.names.join(' and ')} ended`);
  exitSoon();
}

export function probeCommand(): Command {
  const command = new Command('probe')
    .description('send call events and media summaries to Kafka')
    .argument('[files...]', 'captures, merged by time; - is stdin');
  addKafkaFlags(addInputFlags(addProbeFlags(command)))
    .option('--spool <dir>', 'where messages wait for Kafka (default: in ~/.local/state/cellmos)')
    .option('--spool-max-mib <n>', "the spool's cap", numberIn(0.01, 1e6), 1024)
    .option('--json', 'print what was delivered, as JSON');
  return addMonitorFlags(command, USUAL_PORT).action(run);
}
