// Runs capture bytes through the real pipeline, in this process.
import { Readable } from 'node:stream';
import { captureFrom } from '@cellmos/probe';
import { Analysis, DEFAULT_SETTINGS, type StreamWindow } from '@cellmos/scoring';
import { pcap, type CapturedPacket } from '@cellmos/simulator';
import type { PipelineFlags } from '../../apps/cli/src/pipeline-flags.ts';
import { scoreCaptures } from '../../apps/cli/src/pipeline.ts';

export async function analyzeFiles(
  files: Iterable<Uint8Array>[],
  flags: Partial<PipelineFlags> = {},
) {
  const analysis = new Analysis();
  const windows: StreamWindow[] = [];
  const inputs = await Promise.all(
    files.map((chunks, at) => captureFrom(`file ${at}`, Readable.from(chunks))),
  );
  const sink = {
    call: analysis.call.bind(analysis),
    window(window: StreamWindow) {
      windows.push(window);
      analysis.window(window);
    },
  };
  const settings = {
    ...DEFAULT_SETTINGS,
    probeId: 'test',
    position: 'core' as const,
    identityKey: 'a key for the tests',
    ...flags,
  };
  const capture = await scoreCaptures(inputs, sink, settings as PipelineFlags);
  return { capture, ...analysis.result(), windows };
}

export function inTimeOrder(packets: CapturedPacket[]) {
  return packets.toSorted((a, b) => a.timeUs - b.timeUs);
}

export function analyze(packets: CapturedPacket[], flags: Partial<PipelineFlags> = {}) {
  return analyzeFiles([[pcap(inTimeOrder(packets))]], flags);
}
