import type { Audio } from '../audio/audio.ts';
import { round } from '../round.ts';
import type { NetworkTrace } from './network.ts';
import { Receiver, type ReceiverSettings } from './receiver.ts';
import { joined } from './waveform.ts';

/** The loudspeaker takes this much at a time. */
const PULL_MS = 5;

export interface RenderSettings extends Omit<ReceiverSettings, 'sampleRateHz'> {
  /** This much of the trace carries silence first, as in a call that has been going on. */
  leadInMs?: number;
}

/** The two ways to hear a call: a fixed buffer with silence in its gaps, and the paper's receiver. */
export const LISTENINGS = {
  plain: { policy: 'fixed', processing: 'plain' },
  receiver: { policy: 'receiver', processing: 'full' },
} satisfies Record<string, RenderSettings>;

/** Of the speech alone, without the lead-in. */
export interface RenderFigures {
  packets: number;
  lostPercent: number;
  latePercent: number;
  /** From arrival to playing (TS 26.114, 8.2.3). Null if no packet was played. */
  bufferingMs: number | null;
  concealedMs: number;
  expandedMs: number;
  compressedMs: number;
}

/** What the listener hears of `speech`. A trace that is too short is repeated. */
export function render(
  speech: Audio,
  { packetMs, delaysMs }: NetworkTrace,
  { leadInMs = 0, ...settings }: RenderSettings = {},
): { audio: Audio; figures: RenderFigures } {
  const { sampleRateHz } = speech;
  const samplesPerMs = sampleRateHz / 1000;
  const packetSamples = Math.round(packetMs * samplesPerMs);
  if (speech.samples.length === 0) throw new RangeError('the speech has no samples');
  if (!(packetSamples > 0) || delaysMs.length === 0) {
    throw new RangeError(`the trace holds no audio: ${delaysMs.length} packets of ${packetMs} ms`);
  }
  const leadPackets = Math.ceil(leadInMs / packetMs);
  const firstSample = leadPackets * packetSamples;
  const sent = joined(new Float32Array(firstSample), speech.samples);
  const sentPackets = Math.ceil(sent.length / packetSamples);
  const arrivals = Array.from({ length: sentPackets }, (_, index) => {
    const start = index * packetSamples;
    return { start, timeMs: start / samplesPerMs + (delaysMs[index % delaysMs.length] ?? NaN) };
  })
    .filter(({ timeMs }) => !Number.isNaN(timeMs))
    .sort((a, b) => a.timeMs - b.timeMs);

  const receiver = new Receiver({ ...settings, sampleRateHz });
  const heard: number[] = [];
  const originMs = arrivals[0]?.timeMs ?? 0;
  let before = { ...receiver.counts };
  let next = 0;
  while (arrivals.length > 0 && (next === 0 || receiver.position < sent.length)) {
    for (let due; (due = arrivals[next]) && due.timeMs - originMs <= receiver.nowMs; next++) {
      const samples = sent.subarray(due.start, due.start + packetSamples);
      receiver.push(due.start, samples, due.timeMs - originMs);
    }
    // What is heard begins with the first sample of speech, however long that took to come.
    if (heard.length === 0) before = { ...receiver.counts };
    const early = heard.length === 0 ? Math.max(firstSample - receiver.position, 0) : 0;
    const missed = heard.length === 0 ? receiver.position - firstSample : 0;
    for (let sample = 0; sample < missed; sample++) heard.push(0);
    const length = Math.min(PULL_MS * samplesPerMs, Math.max(sent.length - receiver.position, 1));
    heard.push(...receiver.pull(length).subarray(early));
  }
  receiver.close();

  const counted = (name: keyof typeof before): number => receiver.counts[name] - before[name];
  const packets = sentPackets - leadPackets;
  const received = arrivals.filter(({ start }) => start >= firstSample).length;
  const played = Math.min(counted('played'), received);
  const samples = heard.length ? Float32Array.from(heard) : new Float32Array(speech.samples.length);
  return {
    audio: { sampleRateHz, samples },
    figures: {
      packets,
      lostPercent: round((100 * (packets - received)) / packets, 2),
      latePercent: round((100 * (received - played)) / packets, 2),
      bufferingMs: played > 0 ? round(counted('bufferingSumMs') / counted('played'), 2) : null,
      concealedMs: round(counted('concealedMs'), 1),
      expandedMs: round(counted('expandedMs'), 1),
      compressedMs: round(counted('compressedMs'), 1),
    },
  };
}
