import type { Advice, Candidate, DrxEstimate, Outcome } from '@cellmos/playout';
import { formatTable, printable, type Column } from '@cellmos/report/text-table';
import { Command } from 'commander';
import { integerIn } from '../../flags.ts';
import { addPipelineFlags, scoringSettingsOf, type PipelineFlags } from '../../pipeline-flags.ts';
import { collectStreams, streamName, streamsOfCell } from './collect.ts';

interface CompareFlags extends PipelineFlags {
  json?: boolean;
  cell?: string;
  rows: number;
}

const COLUMNS: Column<Outcome>[] = [
  { title: 'Policy', value: (row) => row.policy },
  { title: 'Buffer ms', value: (row) => row.bufferMs, digits: 1 },
  { title: 'Late %', value: (row) => row.latePercent, digits: 2 },
  { title: 'R', value: (row) => row.r, digits: 1 },
  { title: 'MOS', value: (row) => row.mos, digits: 2 },
  { title: 'Network MOS', value: (row) => row.mosNetwork, digits: 2 },
];

function drxText({ cycleMs, basis }: DrxEstimate): string {
  if (cycleMs !== null) return `DRX cycle ${cycleMs} ms`;
  return basis === 'no-pattern' ? 'no DRX cycle shows' : 'too short to show a DRX cycle';
}

function adviceText({ current, candidates, recommended }: Advice): string {
  const named = ({ policy, depthMs }: Candidate): string =>
    policy === 'fixed' ? `fixed at ${depthMs} ms` : policy;
  const table = formatTable<Candidate>(
    [...COLUMNS, { title: 'Gain', value: (row) => row.gain, digits: 2 }],
    candidates,
  );
  const verdict = recommended
    ? `Recommended: ${named(recommended)}, which gains ${recommended.gain?.toFixed(2)} network MOS over ${named(current)}.`
    : current.mosNetwork === null
      ? 'No speech could be scored, so nothing is recommended.'
      : `No buffer does noticeably better than ${named(current)}.`;
  return `${table}\n\n${verdict}`;
}

async function compare(files: string[], flags: CompareFlags): Promise<void> {
  const { comparePolicies, estimateDrx, packetsOf, recommendBuffer } =
    await import('@cellmos/playout');
  const settings = scoringSettingsOf(flags);
  const scoredWith = { ...settings, bufferPolicy: 'fixed' } as const;
  const collector = await collectStreams(files, flags);
  const print = (result: object, text: () => string): void =>
    void process.stdout.write(`${flags.json ? JSON.stringify(result) : text()}\n`);

  if (flags.cell !== undefined) {
    const streams = streamsOfCell(collector, flags.cell);
    const advice = recommendBuffer(streams, scoredWith, settings.bufferPolicy);
    return print({ cell: flags.cell, ...advice }, () => adviceText(advice));
  }
  const all = collector.streams();
  const streams = (flags.json ? all : all.slice(0, flags.rows)).map((stream) => ({
    ...stream.identity,
    drx: estimateDrx(packetsOf(stream.windows)),
    policies: comparePolicies(stream, scoredWith),
  }));
  print({ streams }, () => {
    const parts = streams.map((stream, index) => {
      const codec = printable(stream.codec ?? 'unknown codec');
      const heading = `Stream ${index + 1}: ${streamName(stream)}, ${codec}, ${drxText(stream.drx)}`;
      return `${heading}\n${formatTable(COLUMNS, stream.policies)}`;
    });
    const more = all.length - streams.length;
    if (more > 0) parts.push(`${more} more streams: raise --rows, or use --json.`);
    return parts.join('\n\n') || 'The capture holds no voice streams.';
  });
}

export function compareCommand(): Command {
  const command = new Command('compare')
    .description("score a capture's streams as each jitter buffer would have played them")
    .argument('<file...>', 'captures, as for analyze')
    .option('--cell <cell>', "recommend a buffer for this cell's streams together")
    .option('--json', 'print JSON instead of tables')
    .option('--rows <n>', 'the most streams to print as tables', integerIn(1, 10_000_000), 50);
  return addPipelineFlags(command).action(compare);
}
