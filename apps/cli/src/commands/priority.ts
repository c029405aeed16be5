import { Command } from 'commander';

export function priorityCommand(): Command {
  return new Command('priority');
}
