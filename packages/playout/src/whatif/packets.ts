// What a stream's packets show, whatever the buffer.
import { replayStream, type Policy, type ReplayedPacket } from '@cellmos/kernel';
import type { NetworkTrace } from '../receiver/network.ts';
import { isReplayable, type ReplayStream, type ReplayWindow } from './window.ts';

/** Measured delays are counted by the ms up to here. */
const MAX_COUNTED_DELAY_MS = 1000;
const USUAL_PACKET_MS = 20;
const [MIN_PACKET_MS, MAX_PACKET_MS] = [5, 240];

/** In order of arrival. */
export function packetsOf(
  windows: readonly ReplayWindow[],
  policy: Policy = 'fixed',
  bufferMs = 0,
): ReplayedPacket[] {
  const packets: ReplayedPacket[] = [];
  const onPacket = (packet: ReplayedPacket): unknown => packets.push(packet);
  replayStream(windows.filter(isReplayable), { policy, bufferMs, onPacket });
  return packets;
}

/** The packet length of most windows. */
function packetMsOf(windows: readonly ReplayWindow[]): number {
  const lengths = windows.filter(isReplayable).map(({ packetMs }) => packetMs);
  const median = lengths.sort((a, b) => a - b)[lengths.length >> 1] ?? USUAL_PACKET_MS;
  return Math.min(Math.max(median, MIN_PACKET_MS), MAX_PACKET_MS);
}

/** Speech packets by whole ms above the least delay of their window, which leaves clock drift out. */
export function countDelays(streams: readonly ReplayStream[]): number[] {
  const counts: number[] = [];
  for (const stream of streams) {
    const windows = stream.windows.filter(isReplayable);
    const speech = packetsOf(windows).filter(
      (packet) => packet.isSpeech && windows[packet.window]?.counts !== false,
    );
    const leastMs = windows.map(() => Infinity);
    for (const { window, transitMs } of speech) {
      leastMs[window] = Math.min(leastMs[window] ?? Infinity, transitMs);
    }
    for (const { window, transitMs } of speech) {
      const ms = Math.min(Math.floor(transitMs - (leastMs[window] ?? 0)), MAX_COUNTED_DELAY_MS);
      counts[ms] = (counts[ms] ?? 0) + 1;
    }
  }
  return Array.from(counts, (count?: number) => count ?? 0);
}

/**
 * The fate of each speech packet sent from `fromMs` on, with the silences taken out, so that any
 * clip can be played through it. Null if there is none.
 */
export function networkTraceOf(all: readonly ReplayWindow[], fromMs = 0): NetworkTrace | null {
  const windows = all.filter(isReplayable);
  const packets = packetsOf(windows).filter(({ timeMs }) => timeMs >= fromMs);
  // The kernel has told lost speech from lost comfort noise, and scoring from holds.
  const lossLeft = replayStream(windows, { policy: 'fixed', bufferMs: 0 }).map(
    ({ speechLost, recovered }, at) => Math.min(speechLost, (windows[at]?.lost ?? 0) + recovered),
  );
  const leastMs = packets.reduce((least, { transitMs }) => Math.min(least, transitMs), Infinity);
  const delaysMs: (number | null)[] = [];
  let before: ReplayedPacket | undefined;
  for (const packet of packets.sort((a, b) => a.seq - b.seq)) {
    if (before && (before.isSpeech || (packet.isSpeech && !packet.marker))) {
      const skipped = packet.seq - before.seq - 1 - Math.max(packet.events - before.events, 0);
      const left = lossLeft[packet.window] ?? 0;
      const lost = Math.max(Math.min(skipped, left), 0);
      lossLeft[packet.window] = left - lost;
      for (let count = 0; count < lost; count++) delaysMs.push(null);
    }
    if (packet.isSpeech) delaysMs.push(packet.transitMs - leastMs);
    before = packet;
  }
  return delaysMs.length > 0 ? { packetMs: packetMsOf(windows), delaysMs } : null;
}
