// The channels that `priority simulate` sends over its link.
import { tracePriorities, type PriorityBasis } from '@cellmos/kernel';
import { streamIdOf, type MediaSummary } from '@cellmos/messages';
import { Probe, readCaptures, type CaptureInput } from '@cellmos/probe';
import { Random } from '@cellmos/simulator';
import { TRANSITIONS } from './generated/talker.ts';
import type { LinkPacket } from './link.ts';

export const SLOT_MS = 20;
/** A summary has no silence flag. This takes about as many frames as the study's level test. */
const SILENT_PRIORITY = 1;
/** A shorter stream would only repeat itself. */
const MIN_STREAM_PACKETS = 50;
/** The streams of a capture that are kept, in the order of their first summaries. */
const MAX_STREAMS = 256;

export interface Channel {
  name: string;
  basis: PriorityBasis | 'synthetic';
  packets: LinkPacket[];
}

export interface TrafficOptions {
  channels: number;
  slots: number;
  seed: number;
}

/** Talkers drawn from a Markov chain of the priorities of real speech. */
export function syntheticTraffic({ channels, slots, seed }: TrafficOptions): Channel[] {
  const random = new Random(seed).fork().fork();
  const after = (priority: number): number => {
    const counts = TRANSITIONS[priority] ?? [];
    let draw = random.next() * counts.reduce((sum, count) => sum + count, 0);
    return Math.max(
      counts.findIndex((count) => (draw -= count) < 0),
      0,
    );
  };
  return Array.from({ length: channels }, (_, index) => {
    let priority = 0;
    const packets = Array.from({ length: slots }, (_, slot) => {
      priority = after(priority);
      return { slot, priority, silent: priority <= SILENT_PRIORITY };
    });
    return { name: `talker ${index + 1}`, basis: 'synthetic', packets };
  });
}

/** The voice streams of captures, each from its start and for at most `slots`, the longest first. */
export async function readStreams(
  inputs: CaptureInput[],
  slots: number,
): Promise<{ streams: Channel[]; warnings: string[] }> {
  const streams = new Map<string, Channel & { startUs: number }>();
  const summary = ({ flow, ssrc, timing, state, clockHz, startUs }: MediaSummary): void => {
    if (!flow || !state || timing.length === 0 || clockHz === 0) return;
    const name = streamIdOf(flow, ssrc);
    if (!streams.has(name) && streams.size === MAX_STREAMS) return;
    const traced = tracePriorities(timing, { clockHz, state, bufferMs: 0 });
    const stream = streams.get(name) ?? { name, basis: traced.priorityBasis, packets: [], startUs };
    streams.set(name, stream);
    for (const { sentMs, priority } of traced.rated) {
      const sentSlot = Math.round(((startUs - stream.startUs) / 1000 + sentMs) / SLOT_MS);
      const slot = Math.max(sentSlot, stream.packets.at(-1)?.slot ?? 0);
      if (slot < slots)
        stream.packets.push({ slot, priority, silent: priority <= SILENT_PRIORITY });
    }
  };
  const probe = new Probe(
    { probeId: 'link', position: 'core' },
    { event: () => undefined, summary },
  );
  const warnings = await readCaptures(probe, inputs);
  probe.finish();
  const long = [...streams.values()].filter(
    ({ packets }) => packets.length >= Math.min(MIN_STREAM_PACKETS, slots / 2),
  );
  return { streams: long.sort((a, b) => b.packets.length - a.packets.length), warnings };
}

/** Deals streams out to the channels. Each is looped from a point of its own, to fill the time. */
export function loopedTraffic(
  streams: Channel[],
  { channels, slots, seed }: TrafficOptions,
): Channel[] {
  const random = new Random(seed).fork().fork();
  const rounds = Math.ceil(channels / streams.length);
  const dealt = Array.from({ length: rounds }, () => streams)
    .flat()
    .slice(0, channels);
  return dealt.map(({ name, basis, packets: once }) => {
    const period = (once.at(-1)?.slot ?? 0) + 1;
    const packets: LinkPacket[] = [];
    for (let start = -random.integer(0, period - 1); start < slots; start += period) {
      for (const packet of once) {
        const slot = start + packet.slot;
        if (slot >= 0 && slot < slots) packets.push({ ...packet, slot });
      }
    }
    return { name, basis, packets };
  });
}
