import { Command } from 'commander';

export function cellsCommand(): Command {
  return new Command('cells');
}
