import { Command } from 'commander';

export function apiCommand(): Command {
  return new Command('api');
}
