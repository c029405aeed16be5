// The configuration file. Its keys are the flags' names, so each is declared and checked only once.
import type { Command, Option } from 'commander';
import { readText } from './files.ts';
import { UsageError } from './flags.ts';

type Section = Record<string, unknown>;

function isSection(value: unknown): value is Section {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** bufferMs and buffer_ms mean buffer-ms. */
function flagNameOf(key: string): string {
  return key
    .replace(/([a-z0-9])([A-Z])/g, '$1-$2')
    .replaceAll('_', '-')
    .toLowerCase();
}

function flagNamesUnder(command: Command): string[] {
  return [
    ...command.options.map((option) => option.name()),
    ...command.commands.flatMap(flagNamesUnder),
  ];
}

async function readSection(path: string): Promise<Section> {
  const { parse } = await import('yaml');
  const text = readText('--config', path);
  let content: unknown;
  try {
    // Every value stays text, as on the command line, so that 001 or "no" keeps its meaning.
    content = parse(text, { schema: 'failsafe', logLevel: 'error' }) ?? {};
  } catch (error) {
    const [cause = ''] = (error as Error).message.split('\n');
    throw new UsageError(`${path}: ${cause.replace(/:$/, '')}`);
  }
  if (isSection(content)) return content;
  throw new UsageError(`${path}: expected lines of the form "key: value"`);
}

function checkKeys(section: Section, command: Command, place: string): void {
  const known = flagNamesUnder(command).filter((name) => name !== 'config' && name !== 'version');
  for (const [key, value] of Object.entries(section)) {
    const subcommand = command.commands.find((candidate) => candidate.name() === key);
    if (subcommand && isSection(value)) checkKeys(value, subcommand, `${place}${key}.`);
    else if (subcommand && value === '') continue;
    else if (!known.includes(flagNameOf(key)))
      throw new UsageError(
        `${place}${key} is not a known key; the keys are the flags that --help lists`,
      );
  }
}

function valueFor(option: Option, value: unknown): unknown {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  if (!items.every((item): item is string => typeof item === 'string' && item !== ''))
    throw new Error('It must be a value or a list of values.');
  if (option.isBoolean() || option.negate) {
    if (!/^(true|false|yes|no|on|off)$/i.test(items.join()))
      throw new Error('It must be true or false.');
    return /^(true|yes|on)$/i.test(items.join()) !== option.negate;
  }
  if (option.variadic) return items;
  // A list repeats a flag whose parser takes the earlier value, and is otherwise joined by commas.
  // A parameter that has a default does not count in `length`.
  const { parseArg } = option;
  if (!parseArg) return items.join(',');
  if (parseArg.length < 2) return parseArg(items.join(','), undefined);
  return items.reduce<unknown>((earlier, item) => parseArg(item, earlier), undefined);
}

/** A key applies to every command that has the flag. A command's own section wins over that. */
function apply(root: Section, command: Command, path: string): void {
  const names: string[] = [];
  for (let level = command; level.parent; level = level.parent) names.unshift(level.name());
  let section: unknown = root;
  let place = `${path}: `;
  for (const name of [...names, '']) {
    if (!isSection(section)) return;
    for (const [key, value] of Object.entries(section)) {
      const option = command.options.find((candidate) => candidate.name() === flagNameOf(key));
      if (
        !option ||
        (isSection(value) && command.parent?.commands.some((other) => other.name() === key))
      )
        continue;
      try {
        command.setOptionValueWithSource(option.attributeName(), valueFor(option, value), 'config');
      } catch (error) {
        throw new UsageError(`${place}${key} is invalid. ${(error as Error).message}`);
      }
    }
    section = section[name];
    place += `${name}.`;
  }
}

/** The file must be read before the command line is, since the flags win over it. */
export function configurationPath(): string | undefined {
  const args = process.argv;
  const at = args.findLastIndex((arg) => arg === '--config' || arg.startsWith('--config='));
  if (at < 0) return process.env.CELLMOS_CONFIG || undefined;
  return args[at] === '--config' ? args[at + 1] : args[at]?.slice('--config='.length);
}

/** Gives every command `--config`. A flag wins over its variable, and that over the file. */
export function addConfiguration(program: Command, command = program): void {
  if (command.commands.length === 0)
    command.option('--config <file>', 'take flags from this YAML or JSON file');
  for (const subcommand of command.commands) addConfiguration(program, subcommand);
  command.hook('preSubcommand', async (_, subcommand) => {
    const path = configurationPath();
    if (path === undefined || subcommand.commands.length > 0) return;
    const root = await readSection(path);
    checkKeys(root, program, `${path}: `);
    apply(root, subcommand, path);
  });
}
