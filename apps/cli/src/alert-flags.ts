import type { ApiOptions } from '@cellmos/api';
import type { Command } from 'commander';

export type AlertFlags = object;

export function addAlertFlags(command: Command): Command {
  return command;
}

export function alertOptionsOf(_flags: AlertFlags): Partial<ApiOptions> {
  return {};
}
