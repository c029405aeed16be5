import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { MarkingSettings } from '@cellmos/kernel';
import { Marker, type MarkerCounts } from '@cellmos/priority';
import { CaptureError, openCapture } from '@cellmos/probe';
import { fileError, isSameFile } from '../../files.ts';
import { UsageError } from '../../flags.ts';

export interface MarkFlags extends MarkingSettings {
  json?: boolean;
}

function describe({ packets, af41, af42, af43, byFrameKind }: MarkerCounts): string {
  const marked = af41 + af42 + af43;
  const share = (count: number): string => `${count} (${((100 * count) / marked).toFixed(1)}%)`;
  const head = `Marked ${marked} of ${packets} packets`;
  if (marked === 0) return `${head}.\n`;
  const classes = `${head}: AF41 ${share(af41)}, AF42 ${share(af42)}, AF43 ${share(af43)}.\n`;
  if (byFrameKind === 0) return classes;
  return `${classes}Rated by frame kind alone, as another codec, encrypted or cut short: ${share(byFrameKind)}.\n`;
}

export async function mark(input: string, output: string, flags: MarkFlags): Promise<void> {
  if (isSameFile(input, output))
    throw new UsageError(`${output}: it is the input; name another file`);
  if (output === '-' && process.stdout.isTTY) {
    throw new UsageError('standard output is a terminal: name a file, or pipe it');
  }
  const capture = await openCapture(input);
  const marker = new Marker(flags);
  const sink = output === '-' ? process.stdout : createWriteStream(output);
  try {
    await pipeline(marker.markCapture(capture), sink, { end: output !== '-' });
  } catch (cause) {
    if (cause instanceof CaptureError) throw cause;
    const { code = '', syscall, message } = cause as NodeJS.ErrnoException;
    if (code === '') throw cause;
    if (syscall === 'open' || syscall === 'write') throw fileError('write', output, cause);
    throw new UsageError(`${capture.name} could not be read to its end: ${message}`);
  }

  const { counts, warnings } = marker;
  if (counts.fragmented > 0) {
    warnings.push(`${counts.fragmented} voice packets came in IP fragments, and are not marked.`);
  } else if (counts.af41 + counts.af42 + counts.af43 === 0) {
    warnings.push('No voice was found, so the capture is unchanged.');
  }
  // Standard output may be carrying the capture.
  const results = output === '-' ? process.stderr : process.stdout;
  results.write(flags.json ? `${JSON.stringify({ ...counts, warnings })}\n` : describe(counts));
  if (flags.json && output === '-') return;
  for (const warning of warnings) process.stderr.write(`Warning: ${warning}\n`);
}
