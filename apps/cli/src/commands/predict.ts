import {
  accessOfCodec,
  MAX_DELAY_MS,
  MOBILITY_TERMS,
  mostDelayMs,
  mostLossPercent,
  mouthToEarMs,
  predict,
  PREDICTION_RANGES,
  requireCodec,
} from '@cellmos/emodel';
import type { Codec, Mobility, Prediction, PredictionInputs, Target } from '@cellmos/emodel';
import { formatTable } from '@cellmos/report/text-table';
import { Command, Option } from 'commander';
import { addCodecFlags, codecLookupOf, type CodecFlags } from '../codec-flags.ts';
import { numberIn, UsageError } from '../flags.ts';

interface PredictFlags extends CodecFlags {
  codec: string;
  mode?: number;
  lossPercent?: number;
  discardPercent: number;
  burstRatio: number;
  delayMs?: number;
  networkDelayMs?: number;
  bufferDelayMs?: number;
  codecDelayMs?: number;
  mobility?: Mobility;
  targetMos?: number;
  targetScore: NonNullable<Target['score']>;
  json?: boolean;
}

/** A limit is null where nothing meets the target, and absent where the other input is unknown. */
type Solution = Required<Target> & { maxLossPercent?: number | null; maxDelayMs?: number | null };

interface Result extends Prediction, Required<Omit<PredictionInputs, 'codec'>> {
  codec: string;
  modeKbps: number | null;
  planning: Pick<Codec, 'ie' | 'bpl' | 'burstExponent' | 'delayMs'>;
  target?: Solution;
}

function delayOf(codec: Codec, flags: PredictFlags): number | undefined {
  const { networkDelayMs: networkMs, bufferDelayMs: bufferMs, codecDelayMs: codecMs } = flags;
  if ((networkMs ?? bufferMs ?? codecMs) === undefined) return flags.delayMs;
  if (flags.delayMs !== undefined)
    throw new UsageError('--delay-ms is the whole delay: give it or its parts, not both');
  if (networkMs === undefined || bufferMs === undefined)
    throw new UsageError('a delay by parts needs --network-delay-ms and --buffer-delay-ms');
  return mouthToEarMs(codec, { networkMs, bufferMs, codecMs });
}

function resultOf(flags: PredictFlags): Result {
  const codec = requireCodec(flags.codec, flags.mode, codecLookupOf(flags));
  const { lossPercent, discardPercent, burstRatio, targetMos } = flags;
  const { mobility = accessOfCodec(codec.name) === 'volte' ? 'stationary' : 'fixed' } = flags;
  const delayMs = delayOf(codec, flags);
  const known = { codec, discardPercent, burstRatio, mobility };

  const goal = targetMos === undefined ? undefined : { mos: targetMos, score: flags.targetScore };
  if (!goal && lossPercent === undefined)
    throw new UsageError('give --loss-percent, or --target-mos to solve for it');
  if (!goal && delayMs === undefined)
    throw new UsageError('give --delay-ms or its parts, or --target-mos to solve for it');
  if ((lossPercent ?? delayMs) === undefined)
    throw new UsageError('--target-mos needs --loss-percent or --delay-ms, to solve for the other');
  const target = goal && {
    ...goal,
    maxLossPercent:
      delayMs === undefined ? undefined : mostLossPercent({ ...known, delayMs }, goal),
    maxDelayMs:
      lossPercent === undefined ? undefined : mostDelayMs({ ...known, lossPercent }, goal),
  };

  // What was solved for is scored at its limit, or at its best where the target is out of reach.
  const inputs = {
    ...known,
    lossPercent: lossPercent ?? target?.maxLossPercent ?? 0,
    delayMs: delayMs ?? target?.maxDelayMs ?? codec.delayMs.value,
  };
  const prediction = predict(inputs);
  const { name, modeKbps, ie, bpl, burstExponent } = codec;
  if (flags.mode !== undefined && modeKbps === null)
    prediction.warnings.push(`${name} has one mode, so --mode is ignored`);
  const planning = { ie, bpl, burstExponent, delayMs: codec.delayMs };
  return { ...inputs, codec: name, modeKbps, ...prediction, planning, target };
}

function formatSolution({ mos, score, maxLossPercent, maxDelayMs }: Solution): string[] {
  const limit = (what: string, value: number | null | undefined, unit: string): string[] => {
    if (value === undefined) return [];
    if (value === null) return [`  out of reach, even with no ${what}`];
    return [`  ${what} of at most ${value}${unit}`];
  };
  return [
    '',
    `For a ${score} of ${mos}, with all else unchanged:`,
    ...limit('loss', maxLossPercent, '%'),
    ...limit(
      'delay',
      maxDelayMs,
      maxDelayMs === MAX_DELAY_MS ? ' ms, where the model ends' : ' ms',
    ),
  ];
}

function formatResult(result: Result): string {
  const { modeKbps, discardPercent, planning, target } = result;
  const conditions = [
    modeKbps === null ? result.codec : `${result.codec} ${modeKbps}`,
    `${result.lossPercent}% loss`,
    ...(discardPercent > 0 ? [`${discardPercent}% discards`] : []),
    `burst ratio ${result.burstRatio}`,
    `${Math.round(result.delayMs)} ms`,
    result.mobility,
  ];
  return [
    conditions.join(', '),
    '',
    `r             ${result.r.toFixed(1)} (${result.band})`,
    `mos           ${result.mos.toFixed(2)}`,
    `mosNetwork    ${result.mosNetwork.toFixed(2)}`,
    `satisfaction  ${result.satisfaction} (${result.users})`,
    '',
    formatTable(
      [
        { title: 'Cause', value: ([cause]) => cause },
        { title: 'R lost', value: ([, cost]) => cost, digits: 1 },
      ],
      Object.entries(result.breakdown),
    ),
    '',
    `Ie ${planning.ie.value}: ${planning.ie.source}`,
    `Bpl ${planning.bpl.value}: ${planning.bpl.source}`,
    ...(target ? formatSolution(target) : []),
  ].join('\n');
}

function run(flags: PredictFlags): void {
  try {
    const result = resultOf(flags);
    process.stdout.write(`${flags.json ? JSON.stringify(result) : formatResult(result)}\n`);
    for (const warning of result.warnings) process.stderr.write(`Warning: ${warning}\n`);
  } catch (error) {
    throw error instanceof RangeError ? new UsageError(error.message) : error;
  }
}

export function predictCommand(): Command {
  const within = (name: keyof typeof PREDICTION_RANGES): ((text: string) => number) =>
    numberIn(PREDICTION_RANGES[name].min, PREDICTION_RANGES[name].max);
  const delay = within('delayMs');
  const command = new Command('predict')
    .description('score given conditions with no traffic, or find the limits for a target MOS')
    .requiredOption('--codec <name>', 'an SDP encoding name, such as AMR-WB or PCMA')
    .option('--mode <kbps>', "the codec's bit rate; by default its usual one", numberIn(1, 1000))
    .option('--loss-percent <percent>', 'packets lost in the network', within('lossPercent'))
    .option('--discard-percent <percent>', 'packets too late to play', within('discardPercent'), 0)
    .option('--burst-ratio <ratio>', "G.107's BurstR; 1 is random loss", within('burstRatio'), 1)
    .option('--delay-ms <ms>', 'the whole delay from mouth to ear', delay)
    .option('--network-delay-ms <ms>', 'or its parts: the network, one way', delay)
    .option('--buffer-delay-ms <ms>', 'the jitter buffer', delay)
    .option('--codec-delay-ms <ms>', "the codec; by default the codec table's", delay)
    .addOption(
      new Option(
        '--mobility <kind>',
        'by default stationary for a VoLTE codec, else fixed',
      ).choices(Object.keys(MOBILITY_TERMS)),
    )
    .option('--target-mos <mos>', 'find the most loss or delay that meets it', numberIn(1, 4.5))
    .addOption(
      new Option('--target-score <score>', 'the score that must meet the target')
        .choices(['mos', 'mosNetwork'])
        .default('mos'),
    )
    .option('--json', 'print JSON instead of text');
  return addCodecFlags(command).action(run);
}
