import { Command } from 'commander';

export function playoutCommand(): Command {
  return new Command('playout');
}
