import { DEFAULT_SHARES, PRIORITY_METHODS, type Shares } from '@cellmos/kernel';
import { Command, InvalidArgumentError, Option } from 'commander';
import { integerIn, numberIn } from '../flags.ts';
import type { MarkFlags } from './priority/mark.ts';
import type { SimulateFlags } from './priority/simulate.ts';

function parseShares(text: string): Shares {
  const parts = text.split(/[,:/]/).map((part) => (part.trim() === '' ? NaN : Number(part)));
  const [af41 = NaN, af42 = NaN, af43 = NaN] = parts;
  const total = af41 + af42 + af43;
  if (parts.length === 3 && Math.min(...parts) >= 0 && total > 0 && total < Infinity) {
    return [af41, af42, af43];
  }
  throw new InvalidArgumentError(
    'It must be three numbers from 0 up, not all 0, such as 45,30,25.',
  );
}

function sharesOption(): Option {
  return new Option('--shares <af41,af42,af43>', "each class's part of every stream")
    .argParser(parseShares)
    .default(DEFAULT_SHARES, DEFAULT_SHARES.join());
}

function markCommand(): Command {
  return new Command('mark')
    .description("rewrite voice packets' DSCP to AF41, AF42 or AF43 by their importance")
    .argument('<in>', 'pcap or pcapng, gzipped or not; - is standard input')
    .argument('<out>', 'the same capture, marked; - is standard output')
    .addOption(sharesOption())
    .addOption(
      new Option('--method <name>', 'the fitted model, or the published formula')
        .choices(PRIORITY_METHODS)
        .default('fitted'),
    )
    .addOption(
      new Option('--gtp-headers <which>', 'the IP headers to mark on a packet in GTP-U')
        .choices(['both', 'inner', 'outer'])
        .default('both'),
    )
    .option('--json', 'print the counts as JSON')
    .action(async (input: string, output: string, flags: MarkFlags) => {
      const { mark } = await import('./priority/mark.ts');
      await mark(input, output, flags);
    });
}

function simulateCommand(): Command {
  return new Command('simulate')
    .description('drop the same number of packets on a congested link, with and without priority')
    .argument('[file...]', 'captures whose voice streams fill the channels; else synthetic talkers')
    .option('--channels <n>', 'calls that share the link', integerIn(1, 1000), 8)
    .option('--loss-percent <percent>', "the link's loss", numberIn(0, 100), 5)
    .option('--burst-packets <n>', 'the mean run of losses on the link', numberIn(1, 1000), 2)
    .option('--duration-s <s>', 'how long the congestion lasts', numberIn(1, 3600), 60)
    .option('--seed <n>', 'the same seed gives the same losses', integerIn(0, 2 ** 32 - 1), 1)
    .addOption(sharesOption())
    .option('--json', "print JSON, with each channel's losses")
    .action(async (files: string[], flags: SimulateFlags) => {
      const { simulate } = await import('./priority/simulate.ts');
      await simulate(files, flags);
    });
}

export function priorityCommand(): Command {
  return new Command('priority')
    .description('mark voice by frame importance, and simulate the congested link')
    .addCommand(markCommand())
    .addCommand(simulateCommand());
}
