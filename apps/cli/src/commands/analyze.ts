import { openCaptures } from '@cellmos/probe';
import { Analysis } from '@cellmos/scoring';
import { Command } from 'commander';
import { integerIn } from '../flags.ts';
import { formatAnalysis } from '../output/analysis-text.ts';
import { Progress } from '../output/progress.ts';
import { addPipelineFlags, type PipelineFlags } from '../pipeline-flags.ts';
import { scoreCaptures } from '../pipeline.ts';

interface AnalyzeFlags extends PipelineFlags {
  json?: boolean;
  rows: number;
}

async function analyze(files: string[], flags: AnalyzeFlags): Promise<void> {
  const inputs = await openCaptures(files);
  const analysis = new Analysis();
  const progress = new Progress(inputs);
  const capture = await scoreCaptures(inputs, analysis, flags, {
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
    .argument('<file...>', 'pcap or pcapng, gzipped or not, merged by time; - is standard input')
    .option('--json', 'print JSON instead of tables')
    .option('--rows <n>', 'the most rows in each table', integerIn(1, 10_000_000), 50);
  return addPipelineFlags(command).action(analyze);
}
