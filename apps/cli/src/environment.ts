import type { Command } from 'commander';

const OFF = /^(0|false|no|off)$/i;

/** Gives every flag its variable: --buffer-ms is CELLMOS_BUFFER_MS. The flag wins over it. */
export function readEnvironment(command: Command): void {
  for (const option of command.options) {
    const name = `CELLMOS_${option.name().toUpperCase().replaceAll('-', '_')}`;
    const value = process.env[name];
    // commander takes any value, even an empty one or "false", to turn a switch on.
    const isSwitch = option.isBoolean() || option.negate;
    if (value !== '' && !(isSwitch && OFF.test(value ?? ''))) option.env(name);
  }
}
