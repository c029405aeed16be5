// The probe and the scorer in one process: the same messages as over Kafka, handed straight on.
import { inputsOf, Probe, warningsOf } from '@cellmos/probe';
import type { CaptureInput, Inputs, ProbeCounters, ReadHooks } from '@cellmos/probe';
import { Scorer, type RowSink } from '@cellmos/scoring';
import { scoringSettingsOf, type PipelineFlags } from './pipeline-flags.ts';

export interface CaptureReport {
  packets: number;
  warnings: string[];
  counters: ProbeCounters;
}

export interface PipelineHooks extends ReadHooks {
  /** Is given the probe before the first packet, for its counters. */
  onProbe?: (probe: Probe) => void;
}

export async function scoreInputs(
  inputs: Inputs,
  sink: RowSink,
  flags: PipelineFlags,
  { afterChunk, signal, onProbe }: PipelineHooks = {},
): Promise<CaptureReport> {
  const scorer = new Scorer(scoringSettingsOf(flags), sink);
  const probe = new Probe(flags, scorer);
  onProbe?.(probe);
  const warnings = await inputs.feed(probe, {
    signal,
    afterChunk: () => {
      scorer.advance(probe.nowUs);
      return afterChunk?.();
    },
  });
  probe.finish();
  scorer.flush();
  const { counters } = probe;
  counters.tableOverflows += scorer.overflowed;
  return { packets: counters.packets, warnings: [...warnings, ...warningsOf(counters)], counters };
}

export function scoreCaptures(
  captures: CaptureInput[],
  sink: RowSink,
  flags: PipelineFlags,
  hooks?: PipelineHooks,
): Promise<CaptureReport> {
  return scoreInputs(inputsOf(captures), sink, flags, hooks);
}
