// Real speech through a receiver on one of Kim and Seo's six networks, scored by PESQ.
import { fromPcm16, render, simulateNetwork, toPcm16 } from '@cellmos/playout';
import type { RenderSettings } from '@cellmos/playout';
import { Random } from '@cellmos/simulator';
import { pesq, type Band, type Utterance } from '../speech/index.ts';

/** The paper's tables 1 and 2. */
export const NETWORKS = [
  { name: 'A', delayMs: 30.74, jitterMs: 7.25, lossPercent: 0, paperGain: 0.177 },
  { name: 'B', delayMs: 25.38, jitterMs: 7.46, lossPercent: 1.93, paperGain: 0.156 },
  { name: 'C', delayMs: 24.82, jitterMs: 8.3, lossPercent: 3.99, paperGain: 0.228 },
  { name: 'D', delayMs: 36.27, jitterMs: 11.48, lossPercent: 0, paperGain: 0.125 },
  { name: 'E', delayMs: 34.8, jitterMs: 13.37, lossPercent: 3.97, paperGain: 0.374 },
  { name: 'F', delayMs: 47.17, jitterMs: 17.88, lossPercent: 1.99, paperGain: 0.69 },
];
export type Network = (typeof NETWORKS)[number];

const SYSTEMS = {
  baseline: { policy: 'erlang', processing: 'replication' },
  receiver: { policy: 'receiver', processing: 'full' },
  quantile: { policy: 'quantile', processing: 'full' },
} satisfies Record<string, RenderSettings>;
export type System = keyof typeof SYSTEMS;

/** Every policy has settled when the speech begins. */
const LEAD_IN_MS = 10_000;

export interface Heard {
  pesq: number;
  bufferingMs: number;
  latePercent: number;
}

/** Every system meets the same packets for one speaker and network. */
export async function listen(
  utterance: Utterance,
  band: Band,
  network: Network,
  system: System,
): Promise<Heard> {
  const seed = 1000 * Number(utterance.speaker) + NETWORKS.indexOf(network);
  const trace = simulateNetwork(network, LEAD_IN_MS + utterance.durationMs, new Random(seed));
  const pcm = utterance.samples[band];
  const speech = fromPcm16(pcm, band === 'narrow' ? 8000 : 16_000);
  const { audio, figures } = render(speech, trace, { ...SYSTEMS[system], leadInMs: LEAD_IN_MS });
  return {
    pesq: await pesq(pcm, toPcm16(audio), band),
    bufferingMs: figures.bufferingMs ?? NaN,
    latePercent: figures.latePercent,
  };
}
