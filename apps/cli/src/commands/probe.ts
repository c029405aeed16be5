import { Command } from 'commander';

export function probeCommand(): Command {
  return new Command('probe');
}
