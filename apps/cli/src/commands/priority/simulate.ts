import type { Shares } from '@cellmos/kernel';
import {
  comparePolicies,
  loopedTraffic,
  readStreams,
  SLOT_MS,
  syntheticTraffic,
  type Channel,
  type DropPolicy,
  type PolicyResult,
  type TrafficOptions,
} from '@cellmos/priority';
import { openCaptures } from '@cellmos/probe';
import { formatTable, type Column } from '@cellmos/report/text-table';
import { UsageError } from '../../flags.ts';

export interface SimulateFlags {
  channels: number;
  lossPercent: number;
  burstPackets: number;
  durationS: number;
  seed: number;
  shares: Shares;
  json?: boolean;
}

/** Every packet is held in memory. */
const MAX_CHANNEL_SECONDS = 30_000;

const TITLES: Record<DropPolicy, string> = {
  random: 'No priority',
  silence: 'Silence first',
  rank: 'Exact ranking',
  classes: 'Three classes',
};

const COLUMNS: Column<PolicyResult>[] = [
  { title: 'Policy', value: ({ policy }) => TITLES[policy] },
  { title: 'Dropped', value: (row) => row.dropped, digits: 0 },
  { title: 'Loss %', value: (row) => row.lossPercent, digits: 2 },
  { title: 'Weighted loss %', value: (row) => row.weightedLossPercent, digits: 2 },
  {
    title: 'Worst channel %',
    value: (row) => Math.max(...row.channels.map(({ lossPercent }) => lossPercent ?? 0)),
    digits: 2,
  },
  { title: 'Longest run', value: (row) => row.longestRunPackets, digits: 0 },
];

async function capturedTraffic(files: string[], options: TrafficOptions): Promise<Channel[]> {
  const { streams, warnings } = await readStreams(await openCaptures(files), options.slots);
  for (const warning of warnings) process.stderr.write(`Warning: ${warning}\n`);
  if (streams.length === 0)
    throw new UsageError(`${files.join(', ')}: no voice stream of a second or more`);
  return loopedTraffic(streams, options);
}

function describeSource(channels: Channel[]): string {
  if (channels[0]?.basis === 'synthetic') return 'synthetic talkers';
  const streams = new Map(channels.map(({ name, basis }) => [name, basis]));
  const byKind = [...streams.values()].filter((basis) => basis === 'frame-kind').length;
  const source = `${streams.size} captured stream${streams.size === 1 ? '' : 's'}`;
  return byKind > 0 ? `${source} (${byKind} rated by frame kind alone)` : source;
}

export async function simulate(files: string[], flags: SimulateFlags): Promise<void> {
  const { durationS, seed, shares, lossPercent, burstPackets: meanBurstPackets } = flags;
  if (flags.channels * durationS > MAX_CHANNEL_SECONDS) {
    throw new UsageError(`--channels times --duration-s must be at most ${MAX_CHANNEL_SECONDS}`);
  }
  const options = {
    channels: flags.channels,
    slots: Math.round((durationS * 1000) / SLOT_MS),
    seed,
  };
  const traffic =
    files.length > 0 ? await capturedTraffic(files, options) : syntheticTraffic(options);
  const link = { lossPercent, meanBurstPackets, seed, shares };
  const policies = comparePolicies(traffic, link);

  const channels = traffic.map(({ packets, ...channel }) => ({
    ...channel,
    packets: packets.length,
  }));
  process.stdout.write(
    flags.json
      ? `${JSON.stringify({ link: { ...link, durationS }, channels, policies })}\n`
      : `${traffic.length} channels of ${describeSource(traffic)}, ${durationS} s at ${lossPercent}% loss\n\n` +
          `${formatTable(COLUMNS, policies)}\n\n` +
          'Weighted loss counts each packet by its priority: it is a prediction, not a listening score.\n',
  );
}
