import { endpointKey } from '@cellmos/messages';
import type { CollectedStream, ReplayStream, StreamCollector } from '@cellmos/playout';
import { openCaptures } from '@cellmos/probe';
import { printable } from '@cellmos/report/text-table';
import { UsageError } from '../../flags.ts';
import { Progress } from '../../output/progress.ts';
import type { PipelineFlags } from '../../pipeline-flags.ts';
import { scoreCaptures } from '../../pipeline.ts';

/** Scored with the fixed buffer, whose share of the delay can be taken out again exactly. */
export async function collectStreams(
  files: string[],
  flags: PipelineFlags,
): Promise<StreamCollector> {
  const { StreamCollector } = await import('@cellmos/playout');
  const inputs = await openCaptures(files);
  const collector = new StreamCollector();
  const progress = new Progress(inputs);
  const { warnings } = await scoreCaptures(
    inputs,
    collector,
    { ...flags, bufferPolicy: 'fixed' },
    { afterChunk: () => progress.update() },
  );
  progress.end();
  if (collector.windowsLeftOut > 0) {
    warnings.push(`the last ${collector.windowsLeftOut} windows were too many to keep`);
  }
  for (const warning of warnings) process.stderr.write(`Warning: ${warning}\n`);
  return collector;
}

export function streamsOfCell(collector: StreamCollector, cell: string): ReplayStream[] {
  const streams = collector.streamsOfCell(cell);
  if (streams.length > 0) return streams;
  throw new UsageError(
    `no packets in the capture had crossed the radio of cell ${printable(cell)}`,
  );
}

export function streamName({
  src,
  srcPort,
  dst,
  dstPort,
  ssrc,
}: CollectedStream['identity']): string {
  return `${endpointKey(src, srcPort)} > ${endpointKey(dst, dstPort)}, SSRC 0x${ssrc.toString(16)}`;
}
