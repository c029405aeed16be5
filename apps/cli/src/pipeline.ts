// The probe and the scorer in one process: the same messages as over Kafka, handed straight on.
import { Probe, readCaptures, warningsOf } from '@cellmos/probe';
import type { CaptureInput, ProbeCounters, ReadHooks } from '@cellmos/probe';
import { Scorer, type RowSink } from '@cellmos/scoring';
import { scoringSettingsOf, type PipelineFlags } from './pipeline-flags.ts';

export interface CaptureReport {
  packets: number;
  warnings: string[];
  counters: ProbeCounters;
}

export async function scoreCaptures(
  inputs: CaptureInput[],
  sink: RowSink,
  flags: PipelineFlags,
  { afterChunk, signal }: ReadHooks = {},
): Promise<CaptureReport> {
  const scorer = new Scorer(scoringSettingsOf(flags), sink);
  const probe = new Probe(flags, scorer);
  const warnings = await readCaptures(probe, inputs, {
    signal,
    afterChunk: () => {
      scorer.advance(probe.nowUs);
      return afterChunk?.();
    },
  });
  probe.finish();
  scorer.flush();
  const { counters } = probe;
  return { packets: counters.packets, warnings: [...warnings, ...warningsOf(counters)], counters };
}
