import { plan, planCurve, PlanError, sweepHops, sweepSleep } from '@cellmos/playout/planner';
import { PLAN_CODECS, PLAN_DEFAULTS, PLAN_LIMITS, RADIOS } from '@cellmos/playout/planner';
import type { Plan, PlanSettings } from '@cellmos/playout/planner';
import { formatTable } from '@cellmos/report/text-table';
import { DEFAULT_SETTINGS } from '@cellmos/scoring';
import { Command, Option } from 'commander';
import { integerIn, numberIn, UsageError } from '../../flags.ts';
import { addProbeFlags, type ProbeFlags } from '../../pipeline-flags.ts';
import { collectStreams, streamsOfCell } from './collect.ts';

interface PlanFlags extends Partial<Omit<PlanSettings, 'hopRates' | 'delayCounts'>>, ProbeFlags {
  hopRate?: number[];
  sweep?: 'sleep' | 'hops';
  capture?: string[];
  cell?: string;
  json?: boolean;
}

async function measuredDelays(flags: PlanFlags): Promise<number[] | undefined> {
  const { capture, cell } = flags;
  if (!capture && cell !== undefined) throw new UsageError('--cell needs --capture');
  if (!capture) return undefined;
  const { countDelays } = await import('@cellmos/playout');
  const collector = await collectStreams(capture, { ...DEFAULT_SETTINGS, ...flags });
  return countDelays(cell === undefined ? collector.streams() : streamsOfCell(collector, cell));
}

const inMs = (ms: number | null): string => (ms === null ? 'none fits' : `${ms.toFixed(1)} ms`);

function planText(result: Plan): string {
  const { codec, radio, sleepMs, hops, budgetMs, tolerancePercent } = result.settings;
  const { range } = result;
  return [
    `${codec} over ${hops} hops with ${result.delays === 'model' ? 'modelled' : 'measured'} delays, ${radio}, sleep cycle ${sleepMs} ms`,
    `Deepest buffer that keeps all but ${tolerancePercent}% of packets within ${budgetMs} ms:`,
    `  worst phase  ${inMs(result.maxBufferMs)}`,
    `  mean         ${inMs(result.meanBufferMs)}`,
    `  best phase   ${inMs(result.bestBufferMs)}`,
    `Shallowest buffer with at most ${tolerancePercent}% late: ${inMs(result.minBufferMs)}`,
    range
      ? `Use a buffer of ${range.fromMs} to ${range.toMs} ms.`
      : 'No buffer does both: shorten the sleep or the path, or allow more delay.',
  ].join('\n');
}

function sweepText(plans: Plan[]): string {
  return formatTable<Plan>(
    [
      { title: 'Sleep ms', value: (row) => row.settings.sleepMs, digits: 0 },
      { title: 'Hops', value: (row) => row.settings.hops, digits: 0 },
      { title: 'Min ms', value: (row) => row.minBufferMs, digits: 1 },
      { title: 'Max ms: worst', value: (row) => row.maxBufferMs, digits: 1 },
      { title: 'mean', value: (row) => row.meanBufferMs, digits: 1 },
      { title: 'best', value: (row) => row.bestBufferMs, digits: 1 },
      { title: 'Fits', value: (row) => (row.range ? 'yes' : 'no') },
    ],
    plans,
  );
}

async function run(flags: PlanFlags): Promise<void> {
  const { codec, radio, sleepMs, listenMs, hops, hopRate, hopMs, packMs } = flags;
  const { talkspurtMs, budgetMs, tolerancePercent } = flags;
  const settings = {
    ...{ codec, radio, sleepMs, listenMs, hops, hopMs, packMs },
    ...{ talkspurtMs, budgetMs, tolerancePercent },
    hopRates: hopRate,
    delayCounts: await measuredDelays(flags),
  };
  try {
    const result = plan(settings);
    const sweep = flags.sweep && (flags.sweep === 'sleep' ? sweepSleep : sweepHops)(settings);
    const text = flags.json
      ? JSON.stringify({ ...result, curve: planCurve(settings), sweep })
      : planText(result) + (sweep ? `\n\n${sweepText(sweep)}` : '');
    process.stdout.write(`${text}\n`);
  } catch (error) {
    throw error instanceof PlanError ? new UsageError(error.message) : error;
  }
}

export function planCommand(): Command {
  const { codec, radio, hops, hopRates } = PLAN_DEFAULTS;
  const command = new Command('plan')
    .description('find the jitter buffers that fit a handset that sleeps')
    .option('--codec <name>', PLAN_CODECS.map(({ name }) => name).join(', '), codec)
    .addOption(new Option('--radio <kind>', 'PSC-II, or C-DRX').choices(RADIOS).default(radio))
    .option('--hops <n>', `routers on the path (default: ${hops})`, integerIn(...PLAN_LIMITS.hops))
    .option(
      '--hop-rate <list>',
      `λ per ms of each router's delay: one for all, or one for each (default: ${hopRates.join()})`,
      (list) => list.split(',').map(numberIn(...PLAN_LIMITS.hopRate)),
    )
    .option(
      '--listen-ms <ms>',
      'the listening window or on-duration (default: 5 for wimax, else 8)',
      numberIn(...PLAN_LIMITS.listenMs),
    );
  for (const [flag, name, help] of [
    ['--sleep-ms <ms>', 'sleepMs', 'the sleep or DRX cycle; 0 for none'],
    ['--hop-ms <ms>', 'hopMs', "each hop's fixed delay"],
    ['--pack-ms <ms>', 'packMs', 'packetising, and as much again to unpack'],
    ['--talkspurt-ms <ms>', 'talkspurtMs', 'the length of a talkspurt'],
    ['--budget-ms <ms>', 'budgetMs', 'the most delay from mouth to ear'],
    ['--tolerance-percent <n>', 'tolerancePercent', 'the packets that may miss it, or be late'],
  ] as const) {
    const [least, most] = PLAN_LIMITS[name];
    command.option(flag, help, numberIn(least, most), PLAN_DEFAULTS[name]);
  }
  command
    .addOption(
      new Option('--sweep <what>', 'also plan a range of these').choices(['sleep', 'hops']),
    )
    .option('--capture <file...>', "use these captures' packet delays in place of the routers'")
    .option('--cell <cell>', 'use only the packets that had crossed this cell')
    .option('--json', 'print JSON');
  return addProbeFlags(command).action(run);
}
