// The network and the receiver's buffer. Neither shares code with the product that they judge.
import { GilbertChain, type Random } from '@cellmos/simulator';
import type { SpeechPacket } from '../speech/index.ts';
import type { Impairment } from './conditions.ts';

export const BUFFER_MS = 60;

export interface Delivery {
  packet: SpeechPacket;
  fate: 'played' | 'lost' | 'late';
  arrivalMs: number;
}

/** No probe can know of packets lost before the first that it sees, or after the last. */
const SAFE_EDGE_PACKETS = 2;
const GAP_MARGIN_MS = 1000;

export function transmit(
  packets: readonly SpeechPacket[],
  impairment: Impairment,
  random: Random,
): Delivery[] {
  const loses = lossProcess(impairment, packets.at(-1)?.mediaMs ?? 0, random);
  let arrivalMs = 0;
  let leastDelayMs = Infinity;
  return packets.map((packet, index) => {
    const atEdge = index < SAFE_EDGE_PACKETS || index >= packets.length - SAFE_EDGE_PACKETS;
    if (loses(packet) && !atEdge) return { packet, fate: 'lost', arrivalMs: NaN };
    const queuedMs = impairment.kind === 'jitter' ? random.exponential(impairment.meanMs) : 0;
    arrivalMs = Math.max(arrivalMs + 0.1, packet.mediaMs + queuedMs);
    const delayMs = arrivalMs - packet.mediaMs;
    leastDelayMs = Math.min(leastDelayMs, delayMs);
    return { packet, fate: delayMs > leastDelayMs + BUFFER_MS ? 'late' : 'played', arrivalMs };
  });
}

function lossProcess(
  impairment: Impairment,
  durationMs: number,
  random: Random,
): (packet: SpeechPacket) => boolean {
  switch (impairment.kind) {
    case 'random':
      return () => random.chance(impairment.lossPercent / 100);
    case 'bursty': {
      const { lossPercent, burstRatio } = impairment;
      const meanBurstPackets = burstRatio / (1 - lossPercent / 100);
      const chain = new GilbertChain(random, { lossPercent, meanBurstPackets });
      return () => chain.lose();
    }
    case 'handover': {
      const fromMs = random.between(GAP_MARGIN_MS, durationMs - GAP_MARGIN_MS - impairment.gapMs);
      return ({ mediaMs }) => mediaMs >= fromMs && mediaMs < fromMs + impairment.gapMs;
    }
    default:
      return () => false;
  }
}
