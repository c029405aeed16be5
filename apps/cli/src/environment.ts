import type { EventEmitter } from 'node:events';
import type { Command } from 'commander';

const OFF = /^(0|false|no|off)$/i;

/** Gives every flag its variable: --buffer-ms is CELLMOS_BUFFER_MS. The flag wins over it. */
export function readEnvironment(command: Command): void {
  const events = command as unknown as EventEmitter;
  for (const option of command.options) {
    const name = option.name();
    const variable = `CELLMOS_${name.toUpperCase().replaceAll('-', '_')}`;
    const isSwitch = option.isBoolean() || option.negate;
    option.env(variable);
    // commander listens for a variable only if the option named it before it was added.
    events.on(`optionEnv:${name}`, () => {
      const value = process.env[variable] ?? '';
      if (value === '') return;
      if (isSwitch && OFF.test(value)) {
        // The configuration file may have turned it on.
        command.setOptionValueWithSource(option.attributeName(), option.negate, 'env');
      } else {
        events.emit(`option:${name}`, isSwitch ? undefined : value);
      }
    });
  }
}
