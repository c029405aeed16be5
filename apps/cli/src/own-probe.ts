// The probe inside `serve`, which scores straight into the store.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { IngestStatus } from '@cellmos/api';
import { HEARTBEAT_MS, ProbeState } from '@cellmos/messages';
import type { Inputs, Probe } from '@cellmos/probe';
import type { RowSink } from '@cellmos/scoring';
import { probeRowOf, type Store } from '@cellmos/store';
import { heartbeatOf } from './heartbeat.ts';
import type { Metrics } from './metrics.ts';
import type { PipelineFlags } from './pipeline-flags.ts';
import { scoreInputs } from './pipeline.ts';
import { log, warn } from './running.ts';

export interface OwnProbe {
  store: Store;
  metrics: Metrics;
  /** Kept up to date. */
  status: IngestStatus;
  /** For the demo: the time at which its history ends, and it turns live. */
  liveFromUs?: number;
  signal: AbortSignal;
}

/** Resolves once queries show all of the input, or at the signal. */
export async function runOwnProbe(
  inputs: Inputs,
  flags: PipelineFlags,
  { store, metrics, status, liveFromUs = Infinity, signal }: OwnProbe,
): Promise<void> {
  const { writer } = store;
  let probe: Probe | undefined;
  let beatMs = -Infinity;
  const beat = (state: ProbeState): void => {
    beatMs = performance.now();
    if (!probe) return;
    writer.probe(probeRowOf(heartbeatOf(flags.probeId, probe, inputs.names, state), Date.now()));
  };
  let latestUs = 0;
  let unattributed = 0;
  const sink: RowSink = {
    call: (call) => writer.call(call),
    window(window) {
      latestUs = Math.max(latestUs, window.endUs);
      if (window.callKey === null) unattributed++;
      writer.window(window);
    },
  };
  const { packets, warnings } = await scoreInputs(inputs, sink, flags, {
    signal,
    onProbe(made) {
      probe = made;
      metrics.addProbe(made).addUnattributed(() => unattributed);
    },
    async afterChunk() {
      if (performance.now() - beatMs >= HEARTBEAT_MS) beat(ProbeState.LIVE);
      await writer.ready();
      // Scoring never waits for anything else, and requests must get a turn.
      await nextTurn();
      if (status.ingest === 'loading' && latestUs >= liveFromUs) {
        await store.refresh();
        status.ingest = 'live';
      }
    },
  });
  if (signal.aborted) return beat(ProbeState.STOPPED);
  if (inputs.isLive)
    throw new Error([`${inputs.names.join(' and ')} ended`, ...warnings].join('. '));
  beat(ProbeState.FINISHED);
  await store.refresh();
  status.warnings = warnings;
  warnings.forEach(warn);
  log(`Read ${packets.toLocaleString('en')} packets.`);
}
