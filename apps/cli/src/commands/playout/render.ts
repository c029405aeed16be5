import { writeFile } from 'node:fs/promises';
import { POLICIES, type Policy } from '@cellmos/kernel';
import type { Audio, NetworkTrace, Processing } from '@cellmos/playout';
import { DEFAULT_SETTINGS } from '@cellmos/scoring';
import { Command, Option } from 'commander';
import { fileError, inputName, isSameFile, readBytes } from '../../files.ts';
import { integerIn, numberIn, UsageError } from '../../flags.ts';
import type { PipelineFlags } from '../../pipeline-flags.ts';
import { collectStreams, streamName } from './collect.ts';

/** Ten minutes of 32-bit stereo at 192 kHz fit in it. */
const MAX_WAV_BYTES = 2 ** 30;

interface RenderFlags {
  out: string;
  capture?: string[];
  stream?: number;
  fromMs?: number;
  delayMs: number;
  jitterMs: number;
  lossPercent: number;
  burstRatio: number;
  seed: number;
  policy?: Policy;
  processing: Processing;
  bufferMs: number;
  json?: boolean;
}

async function speechOf(path: string | undefined): Promise<Audio> {
  const { readWav, referenceClip, WavError } = await import('@cellmos/playout');
  if (path === undefined) return referenceClip();
  const name = inputName(path);
  try {
    const { audio, notes } = readWav(await readBytes(path, MAX_WAV_BYTES));
    for (const note of notes) process.stderr.write(`Note: ${name} ${note}\n`);
    return audio;
  } catch (error) {
    throw error instanceof WavError ? new UsageError(`${name} ${error.message}`) : error;
  }
}

async function capturedTrace(files: string[], flags: RenderFlags): Promise<NetworkTrace> {
  const { networkTraceOf } = await import('@cellmos/playout');
  const scoring: PipelineFlags = { ...DEFAULT_SETTINGS, probeId: 'local', position: 'core' };
  const streams = (await collectStreams(files, scoring)).streams();
  const longest = streams.toSorted((a, b) => b.windows.length - a.windows.length)[0];
  const stream = flags.stream === undefined ? longest : streams[flags.stream - 1];
  if (!longest) throw new UsageError('the capture holds no voice streams');
  if (!stream)
    throw new UsageError(`--stream must be from 1 to ${streams.length} for this capture`);
  const number = streams.indexOf(stream) + 1;
  const trace = networkTraceOf(stream.windows, flags.fromMs);
  if (!trace)
    throw new UsageError(`stream ${number} has no speech from ${flags.fromMs ?? 0} ms on`);
  process.stderr.write(`Stream ${number} of ${streams.length}: ${streamName(stream.identity)}\n`);
  return trace;
}

async function simulatedTrace(speech: Audio, flags: RenderFlags): Promise<NetworkTrace> {
  if (flags.stream !== undefined || flags.fromMs !== undefined) {
    throw new UsageError('--stream and --from-ms need --capture');
  }
  const { simulateNetwork } = await import('@cellmos/playout');
  const { Random } = await import('@cellmos/simulator');
  const durationMs = (1000 * speech.samples.length) / speech.sampleRateHz;
  return simulateNetwork(flags, durationMs, new Random(flags.seed));
}

async function run(wav: string | undefined, flags: RenderFlags): Promise<void> {
  const { render, writeWav } = await import('@cellmos/playout');
  const { out, capture, processing, bufferMs } = flags;
  for (const input of [wav ?? [], capture ?? []].flat()) {
    if (isSameFile(input, out)) throw new UsageError(`--out would overwrite ${input}`);
  }
  const speech = await speechOf(wav);
  const trace = await (capture ? capturedTrace(capture, flags) : simulatedTrace(speech, flags));
  const usual = { full: 'receiver', replication: 'erlang', plain: 'fixed' } as const;
  const policy = flags.policy ?? usual[processing];
  const { audio, figures } = render(speech, trace, { policy, processing, bufferMs });
  await writeFile(out, writeWav(audio)).catch((error: unknown) => {
    throw fileError('write', out, error);
  });

  const { sampleRateHz } = audio;
  const durationMs = (1000 * audio.samples.length) / sampleRateHz;
  const { lostPercent, latePercent, bufferingMs, concealedMs } = figures;
  const text = flags.json
    ? JSON.stringify({ out, sampleRateHz, durationMs, policy, processing, ...figures })
    : `Wrote ${out}: ${(durationMs / 1000).toFixed(1)} s at ${sampleRateHz} Hz through ${policy}. ` +
      `Lost ${lostPercent}%, late ${latePercent}%, ${concealedMs} ms missing, ` +
      (bufferingMs === null ? 'nothing played.' : `buffered for ${bufferingMs} ms.`);
  process.stdout.write(`${text}\n`);
}

export function renderCommand(): Command {
  const network = (
    flag: string,
    help: string,
    least: number,
    most: number,
    usual: number,
  ): Option =>
    new Option(flag, help).argParser(numberIn(least, most)).default(usual).conflicts('capture');
  return new Command('render')
    .description("write what a listener would hear of speech, through a call's timing or a network")
    .argument('[wav]', 'the speech; - is standard input (default: a synthetic clip)')
    .requiredOption('-o, --out <wav>', 'the file to write')
    .option('--capture <file...>', 'take the loss and jitter from a stream of these captures')
    .option(
      '--stream <n>',
      'which stream, as compare numbers them (default: the longest)',
      integerIn(1, 100_000_000),
    )
    .option('--from-ms <ms>', 'where in the stream to begin', numberIn(0, 86_400_000))
    .addOption(network('--delay-ms <ms>', "the network's mean delay", 1, 2000, 40))
    .addOption(network('--jitter-ms <ms>', 'its standard deviation', 0, 500, 0))
    .addOption(network('--loss-percent <n>', 'its loss', 0, 100, 0))
    .addOption(network('--burst-ratio <n>', 'how bursty the loss is; 1 is random', 1, 50, 1))
    .option('--seed <n>', "the network's seed", integerIn(0, 2 ** 32), 1)
    .addOption(
      new Option('--processing <kind>', 'the receiver, its baseline, or silence for gaps')
        .choices(['full', 'replication', 'plain'] satisfies Processing[])
        .default('full'),
    )
    .addOption(
      new Option(
        '--policy <policy>',
        'default: receiver, erlang or fixed, by --processing',
      ).choices(POLICIES),
    )
    .option(
      '--buffer-ms <ms>',
      'the depth of a fixed buffer, and where an adaptive one begins',
      numberIn(0, 1000),
      DEFAULT_SETTINGS.bufferMs,
    )
    .option('--json', 'print JSON')
    .action(run);
}
