import { CaptureError } from '@cellmos/probe';
import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { analyzeCommand } from './commands/analyze.ts';
import { probeCommand } from './commands/probe.ts';
import { ingestCommand } from './commands/ingest.ts';
import { apiCommand } from './commands/api.ts';
import { reportCommand } from './commands/report.ts';
import { cellsCommand } from './commands/cells.ts';
import { predictCommand } from './commands/predict.ts';
import { playoutCommand } from './commands/playout.ts';
import { priorityCommand } from './commands/priority.ts';
import { serveCommand } from './commands/serve.ts';
import { simulateCommand } from './commands/simulate.ts';
import { tokenCommand } from './commands/token.ts';
import { addConfiguration } from './configuration.ts';
import { readEnvironment } from './environment.ts';
import { UsageError } from './flags.ts';

const EXIT_BAD_INPUT = 2;

function oneLine(message: string): string {
  return `cellmos: ${message
    .trim()
    .replace(/^error: /, '')
    .replace(/\s*\n\s*/g, ' ')}\n`;
}

function prepare(command: Command): void {
  command
    .exitOverride()
    .configureOutput({ outputError: (message, write) => write(oneLine(message)) });
  if (command.parent) readEnvironment(command);
  command.commands.forEach(prepare);
}

const program = new Command('cellmos')
  .description('Passive voice-quality monitoring: which cells make calls sound bad, and why.')
  .version(manifest.version)
  .addCommand(analyzeCommand())
  .addCommand(serveCommand())
  .addCommand(probeCommand())
  .addCommand(ingestCommand())
  .addCommand(apiCommand())
  .addCommand(reportCommand())
  .addCommand(cellsCommand())
  .addCommand(predictCommand())
  .addCommand(playoutCommand())
  .addCommand(priorityCommand())
  .addCommand(simulateCommand())
  .addCommand(tokenCommand());
addConfiguration(program);
prepare(program);

// A reader such as `head` may leave early, which is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit(0);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : EXIT_BAD_INPUT);
  if (!(error instanceof UsageError || error instanceof CaptureError)) throw error;
  process.stderr.write(oneLine(error.message), () => process.exit(EXIT_BAD_INPUT));
}
