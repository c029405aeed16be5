import { openInputs as openProbeInputs, type InputSettings, type Inputs } from '@cellmos/probe';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { readSecret } from './secret.ts';

export type { Inputs } from '@cellmos/probe';

export interface InputFlags extends InputSettings {
  hepPassword?: string;
  hepPasswordFile?: string;
}

function parseListenAddress(text: string): { host: string; port: number } {
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]:|([^:]+):)?(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65535) {
    throw new InvalidArgumentError(
      'It must be a port, or an address and a port, such as 0.0.0.0:9060.',
    );
  }
  return { host: bracketed ?? plain ?? '127.0.0.1', port: Number(port) };
}

export function addInputFlags(command: Command): Command {
  return command
    .option('--interface <name>', 'capture live, through tcpdump or dumpcap')
    .option('--filter <expression>', 'a capture filter for it; IP fragments always pass')
    .addOption(
      new Option('--capture-tool <tool>', 'which of the two to use').choices([
        'tcpdump',
        'dumpcap',
      ]),
    )
    .option('--watch <dir>', 'follow a folder of rotating capture files')
    .option(
      '--hep <[address:]port>',
      'take HEP3 over UDP and TCP (loopback by default)',
      parseListenAddress,
    )
    .option(
      '--hep-password <text>',
      "the password that HEP agents must send; prefer this flag's variable",
    )
    .option('--hep-password-file <file>', 'the same, from a file');
}

export async function openInputs(files: string[], flags: InputFlags): Promise<Inputs> {
  const password = flags.hepPasswordFile
    ? readSecret('--hep-password-file', flags.hepPasswordFile)
    : flags.hepPassword;
  const inputs = await openProbeInputs(files, {
    ...flags,
    hep: flags.hep && { ...flags.hep, password },
  });
  if (inputs.isLive) process.stderr.write(`Reading ${inputs.names.join(' and ')}\n`);
  return inputs;
}
