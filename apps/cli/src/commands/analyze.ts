import { Analysis } from '@cellmos/scoring';
import { Command } from 'commander';
import { integerIn, numberIn, UsageError } from '../flags.ts';
import { addInputFlags, openInputs, type InputFlags } from '../inputs.ts';
import { formatAnalysis } from '../output/analysis-text.ts';
import { Progress } from '../output/progress.ts';
import { addPipelineFlags, type PipelineFlags } from '../pipeline-flags.ts';
import { scoreInputs } from '../pipeline.ts';
import { stopSignal } from '../running.ts';

interface AnalyzeFlags extends PipelineFlags, InputFlags {
  durationS?: number;
  json?: boolean;
  rows: number;
}

/** Live input is read until the time is up, or until Ctrl-C. */
function endOfReading({ durationS }: AnalyzeFlags): AbortSignal {
  const stop = new AbortController();
  stopSignal().addEventListener('abort', () => stop.abort());
  if (durationS !== undefined) setTimeout(() => stop.abort(), durationS * 1000).unref();
  return stop.signal;
}

async function analyze(files: string[], flags: AnalyzeFlags): Promise<void> {
  const inputs = await openInputs(files, flags);
  if (inputs.names.length === 0)
    throw new UsageError('name a capture file, or give --interface, --watch or --hep');
  const analysis = new Analysis();
  const progress = new Progress(inputs.captures);
  const capture = await scoreInputs(inputs, analysis, flags, {
    signal: inputs.isLive ? endOfReading(flags) : undefined,
    afterChunk: () => progress.update(),
  });
  progress.end();

  const result = analysis.result();
  process.stdout.write(
    flags.json
      ? `${JSON.stringify({ capture, ...result })}\n`
      : formatAnalysis(result, capture.packets, flags.rows),
  );
  for (const warning of capture.warnings) process.stderr.write(`Warning: ${warning}\n`);
}

export function analyzeCommand(): Command {
  const command = new Command('analyze')
    .description('score captures, and print their streams, calls and cells')
    .argument('[file...]', 'pcap or pcapng, gzipped or not, merged by time; - is standard input')
    .option('--json', 'print JSON instead of tables')
    .option('--rows <n>', 'the most rows in each table', integerIn(1, 10_000_000), 50)
    .option(
      '--duration-s <seconds>',
      'stop reading live input after this long',
      numberIn(0, 86_400),
    );
  return addPipelineFlags(addInputFlags(command)).action(analyze);
}
