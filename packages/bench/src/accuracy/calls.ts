import { createHash } from 'node:crypto';
import { Random } from '@cellmos/simulator';
import {
  bandOf,
  cached,
  decode,
  decoderInput,
  encode,
  packetise,
  pesq,
  visqol,
} from '../speech/index.ts';
import type { Frame, SpeechCodec, SpeechPacket, Utterance } from '../speech/index.ts';
import { transmit, type Delivery } from './channel.ts';
import { conditionName, type Condition } from './conditions.ts';

/** One speaker's utterance under one condition. */
export interface Call {
  condition: Condition;
  utterance: Utterance;
  frames: Frame[];
  deliveries: Delivery[];
}

const MEASURES = { pesq, visqol };

/** A call for every condition and speaker, each with a loss seed of its own. */
export async function placeCalls(
  conditions: readonly Condition[],
  utterances: readonly Utterance[],
): Promise<Call[]> {
  const coded = new Map<string, { frames: Frame[]; packets: SpeechPacket[] }>();
  const calls: Call[] = [];
  for (const condition of conditions) {
    for (const utterance of utterances) {
      const key = JSON.stringify([condition.codec, utterance.speaker]);
      const speech = coded.get(key) ?? (await send(condition.codec, utterance));
      coded.set(key, speech);
      const name = `${conditionName(condition)}, ${utterance.speaker}`;
      const random = new Random(createHash('sha1').update(name).digest().readUInt32BE());
      const deliveries = transmit(speech.packets, condition.impairment, random);
      calls.push({ condition, utterance, frames: speech.frames, deliveries });
    }
  }
  return calls;
}

async function send(
  codec: SpeechCodec,
  utterance: Utterance,
): Promise<{ frames: Frame[]; packets: SpeechPacket[] }> {
  const frames = await encode(codec, utterance.samples[bandOf(codec)]);
  return { frames, packets: packetise(codec, frames) };
}

/** Decodes what the buffer lets through, and scores it against the original speech. */
export function listen(call: Call, measure: keyof typeof MEASURES): Promise<number> {
  const { condition, utterance, frames, deliveries } = call;
  const band = bandOf(condition.codec);
  const reference = utterance.samples[band];
  const lost = deliveries.flatMap(({ packet, fate }) => (fate === 'played' ? [] : packet.frames));
  // Kept by its inputs as well, so that a second run need not even decode.
  const input = [measure, condition.codec.name, ...decoderInput(condition.codec, frames, lost)];
  return cached('heard', [input.join(), reference], async () =>
    MEASURES[measure](reference, await decode(condition.codec, frames, lost), band),
  );
}

export async function listenToAll(
  calls: readonly Call[],
  measure: keyof typeof MEASURES,
  log?: (progress: string) => void,
): Promise<Map<Call, number>> {
  const scores = new Map<Call, number>();
  for (const call of calls) {
    if (scores.size % 250 === 0) log?.(`${measure}: ${scores.size} of ${calls.length} calls`);
    scores.set(call, await listen(call, measure));
  }
  return scores;
}
