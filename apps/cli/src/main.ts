import { CaptureError } from '@cellmos/probe';
import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { addConfiguration, configurationPath } from './configuration.ts';
import { readEnvironment } from './environment.ts';
import { UsageError } from './flags.ts';

const EXIT_BAD_INPUT = 2;

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['analyze', async () => (await import('./commands/analyze.ts')).analyzeCommand()],
  ['serve', async () => (await import('./commands/serve.ts')).serveCommand()],
  ['probe', async () => (await import('./commands/probe.ts')).probeCommand()],
  ['ingest', async () => (await import('./commands/ingest.ts')).ingestCommand()],
  ['api', async () => (await import('./commands/api.ts')).apiCommand()],
  ['report', async () => (await import('./commands/report.ts')).reportCommand()],
  ['cells', async () => (await import('./commands/cells.ts')).cellsCommand()],
  ['predict', async () => (await import('./commands/predict.ts')).predictCommand()],
  ['playout', async () => (await import('./commands/playout.ts')).playoutCommand()],
  ['priority', async () => (await import('./commands/priority.ts')).priorityCommand()],
  ['simulate', async () => (await import('./commands/simulate.ts')).simulateCommand()],
  ['token', async () => (await import('./commands/token.ts')).tokenCommand()],
]);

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
  .version(manifest.version);
// Only the command that was named is loaded, unless a configuration file must be checked against all.
const named = configurationPath() === undefined ? COMMANDS.get(process.argv[2] ?? '') : undefined;
for (const load of named ? [named] : COMMANDS.values()) program.addCommand(await load());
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
