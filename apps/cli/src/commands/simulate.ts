import { open, type FileHandle } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Fault, Simulation, SimulationOptions } from '@cellmos/simulator';
import { Command, InvalidArgumentError } from 'commander';
import { fileError } from '../files.ts';
import { integerIn, numberIn, UsageError } from '../flags.ts';

interface Flags extends SimulationOptions {
  out?: string;
  truth?: string;
  json?: boolean;
  durationS: number;
  calls: number;
  start?: number;
  codecs?: SimulationOptions['codecMix'];
}

const share = numberIn(0, 1);

export function simulateCommand(): Command {
  return new Command('simulate')
    .description("write a synthetic network's capture, and its truth")
    .argument('[out]', 'the pcap file to write; - for stdout')
    .option('--out <file>', 'the same as the argument')
    .option('--truth <file>', 'also write what really happened, as JSON')
    .option('--seed <n>', 'the same seed gives the same bytes', integerIn(0, 2 ** 53 - 1), 1)
    .option('--duration-s <s>', 'seconds before the calls hang up', numberIn(1, 1e8), 60)
    .option('--start <time>', 'such as 2025-01-06T09:00:00Z', parseStartUs)
    .option('--sites <n>', 'sites, of three cells each', integerIn(1, 30_000), 4)
    .option('--calls <n>', 'concurrent calls', integerIn(1, 100_000), 20)
    .option(
      '--faults <list>',
      'KIND[:SETTING=VALUE…],… of weak-uplink, congested-downlink, bad-neighbour, one-way-audio, uplink-jitter, delay, backhaul, core',
      parseFaults,
    )
    .option('--codecs <list>', 'NAME[=WEIGHT],… of AMR-WB, AMR, EVS, PCMA, PCMU', parseCodecs)
    .option('--mean-call-s <s>', 'mean length of a call', numberIn(1, 86_400))
    .option('--background-loss-percent <n>', "a healthy cell's mean loss", numberIn(0, 100))
    .option('--drx-cycle-ms <ms>', 'the radio sleep cycle; 0 for none', numberIn(0, 320))
    .option('--moving-share <0..1>', 'handsets that move', share)
    .option('--mobile-to-mobile-share <0..1>', 'calls between two handsets', share)
    .option('--ipv6-share <0..1>', 'calls over IPv6', share)
    .option('--rtcp-share <0..1>', 'calls with RTCP', share)
    .option('--no-tunnel', 'plain IP in place of GTP-U')
    .option('--no-dtx', 'send speech frames in silence too')
    .option('--json', 'print the summary as JSON')
    .action(simulate);
}

async function simulate(argument: string | undefined, flags: Flags): Promise<void> {
  const { out: outFlag, truth, json, durationS, calls, start, codecs, ...options } = flags;
  const out = argument ?? outFlag;
  if (out === undefined) throw new UsageError('name the file to write, or - for stdout');
  if (out === '-' && process.stdout.isTTY) {
    throw new UsageError('a capture is binary: redirect stdout, or name a file');
  }
  if (truth === '-' || (truth !== undefined && resolve(truth) === resolve(out))) {
    throw new UsageError('--truth needs a file of its own');
  }
  const simulation = await build({
    ...options,
    concurrentCalls: calls,
    startUs: start,
    codecMix: codecs,
    collectTruth: truth !== undefined,
  });

  let truthFile: FileHandle | undefined;
  let target = truth;
  try {
    // Opened first, so that a bad path fails before a long run and not after it.
    if (truth !== undefined) truthFile = await open(truth, 'w');
    target = out;
    const sink = out === '-' ? process.stdout : (await open(out, 'w')).createWriteStream();
    await pipeline(simulation.capture(durationS), sink);
    target = truth;
    await truthFile?.writeFile(`${JSON.stringify(simulation.truth(), null, 2)}\n`);
  } catch (error) {
    // A reader such as `head` has had all that it wants.
    if ((error as NodeJS.ErrnoException).code === 'EPIPE' && truth === undefined) return;
    throw fileError('write', `${target}`, error);
  } finally {
    await truthFile?.close();
  }
  (out === '-' ? process.stderr : process.stdout).write(
    `${summary(simulation, out, truth, json)}\n`,
  );
}

async function build(options: SimulationOptions): Promise<Simulation> {
  const simulator = await import('@cellmos/simulator');
  try {
    return new simulator.Simulation(options);
  } catch (error) {
    throw error instanceof RangeError ? new UsageError(error.message) : error;
  }
}

function summary(simulation: Simulation, out: string, truth?: string, json?: boolean): string {
  const { packets, calls, faults, startUs, nowUs: endUs } = simulation;
  const cells = simulation.cells.length;
  if (json) {
    return JSON.stringify({
      out,
      truth: truth ?? null,
      packets,
      calls,
      cells,
      startUs,
      endUs,
      faults,
    });
  }
  const counts = `${packets.toLocaleString('en')} packets of ${calls} ${calls === 1 ? 'call' : 'calls'} in ${cells} cells`;
  return [
    `Wrote ${counts} to ${out === '-' ? 'stdout' : out}${truth ? `, and the truth to ${truth}` : ''}.`,
    ...faults.map(
      ({ kind, cells: hit }) =>
        `Planted ${kind} in ${hit.length > 3 ? `${hit.length} cells` : hit.join(', ')}.`,
    ),
  ].join('\n');
}

function parseStartUs(text: string): number {
  const startMs = /^\d{4}-\d\d-\d\dT.+(Z|[+-]\d\d:\d\d)$/.test(text) ? Date.parse(text) : NaN;
  if (startMs >= 0) return 1000 * startMs;
  throw new InvalidArgumentError('It must be a time with its zone, such as 2025-01-06T09:00:00Z.');
}

/** Only the syntax: the simulator checks the kinds, the settings and their values. */
function parseFaults(text: string): Fault[] {
  return text.split(',').map((spec) => {
    const [kind, ...settings] = spec.trim().split(':');
    const entries = settings.map((setting) => {
      const [name = '', value] = setting.split('=');
      if (!value) throw new InvalidArgumentError(`"${setting}" must be SETTING=VALUE.`);
      const camelName = name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
      if (name === 'sites') return [name, value.split('+')];
      return [camelName, Number.isNaN(Number(value)) ? value : Number(value)];
    });
    return { ...Object.fromEntries(entries), kind };
  });
}

function parseCodecs(text: string): Record<string, number> {
  const entries = text.split(',').map((entry) => {
    const [name = '', weight = '1'] = entry.trim().toUpperCase().split('=');
    return [name, numberIn(0, 1e6)(weight)];
  });
  return Object.fromEntries(entries);
}
