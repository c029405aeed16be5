// Sends the held-back speakers through the congested link, and scores what each listener hears.
import type { PriorityMethod } from '@cellmos/kernel';
import { congest, type DropPolicy } from '@cellmos/priority';
import {
  bandOf,
  decode,
  loadUtterances,
  pesq,
  SAMPLE_RATE_HZ,
  type SpeechCodec,
  type Utterance,
} from '../speech/index.ts';
import { mean } from '../statistics.ts';
import { trafficOf, voiceOf, type Voice } from './voices.ts';

export const LOSSES_PERCENT = [1, 3, 5, 10, 20, 30];
const MEAN_BURST_PACKETS = 2;
/** The shortest utterance sets the length, so that all eight channels last to the end. */
const SECONDS = 10;

const CODECS: SpeechCodec[] = [
  { name: 'G729' },
  { name: 'G729', dtx: true },
  { name: 'AMR-WB', kbps: 12.65 },
  { name: 'AMR-WB', kbps: 12.65, dtx: true },
  { name: 'AMR-WB', kbps: 23.85 },
  { name: 'AMR-WB', kbps: 23.85, dtx: true },
  { name: 'AMR', kbps: 12.2, dtx: true },
  { name: 'PCMA' },
];

const ARMS = {
  random: ['random', 'fitted'],
  silence: ['silence', 'fitted'],
  paper: ['rank', 'paper'],
  fitted: ['rank', 'fitted'],
  classes: ['classes', 'fitted'],
} satisfies Record<string, [DropPolicy, PriorityMethod]>;
export type Arm = keyof typeof ARMS;

export interface Outcome {
  lossPercent: number;
  /** Each speaker's PESQ, averaged over the seeds. An arm that does not apply has none. */
  scores: Record<Arm, number[]>;
  /** The most that any one channel lost in any run, in percent. */
  worstLossPercent: Record<Arm, number>;
}

export interface CodecOutcomes {
  codec: SpeechCodec;
  lossless: number[];
  outcomes: Outcome[];
}

function shorten({ samples, ...utterance }: Utterance): Utterance {
  const narrow = samples.narrow.slice(0, SECONDS * SAMPLE_RATE_HZ.narrow);
  const wide = samples.wide.slice(0, SECONDS * SAMPLE_RATE_HZ.wide);
  return { ...utterance, samples: { narrow, wide } };
}

async function hear({ codec, samples, frames, packets }: Voice, lost: number[]): Promise<number> {
  const lostFrames = lost.flatMap((index) => packets[index]?.frames ?? []);
  return pesq(samples, await decode(codec, frames, lostFrames), bandOf(codec));
}

export function byArm<Value>(valueOf: (arm: Arm) => Value): Record<Arm, Value> {
  return Object.fromEntries(Object.keys(ARMS).map((arm) => [arm, valueOf(arm as Arm)])) as Record<
    Arm,
    Value
  >;
}

async function runLoss(voices: Voice[], lossPercent: number, seeds: number): Promise<Outcome> {
  const scores = byArm((): number[] => []);
  const worstLossPercent = byArm(() => 0);
  for (const arm of Object.keys(ARMS) as Arm[]) {
    const [policy, method] = ARMS[arm];
    if (method === 'paper' && voices[0]?.codec.name === 'PCMA') continue;
    const traffic = voices.map((voice) => trafficOf(voice, method));
    const runs = Array.from({ length: seeds }, (_, run) => {
      const seed = 100 * run + lossPercent;
      return congest(traffic, policy, { lossPercent, meanBurstPackets: MEAN_BURST_PACKETS, seed });
    });
    for (const [channel, voice] of voices.entries()) {
      const losses = runs.map((run) => run[channel] ?? []);
      scores[arm].push(mean(await Promise.all(losses.map((lost) => hear(voice, lost)))));
      const percents = losses.map((lost) => (100 * lost.length) / voice.packets.length);
      worstLossPercent[arm] = Math.max(worstLossPercent[arm], ...percents);
    }
  }
  return { lossPercent, scores, worstLossPercent };
}

export async function* runStudy(seeds: number): AsyncGenerator<CodecOutcomes> {
  const utterances = loadUtterances('heldBack').map(shorten);
  for (const codec of CODECS) {
    const voices = await Promise.all(utterances.map((utterance) => voiceOf(codec, utterance)));
    const lossless = await Promise.all(voices.map((voice) => hear(voice, [])));
    const outcomes: Outcome[] = [];
    for (const loss of LOSSES_PERCENT) outcomes.push(await runLoss(voices, loss, seeds));
    yield { codec, lossless, outcomes };
  }
}
