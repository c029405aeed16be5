// Tunes every method on the tuning speakers, and writes the kernel's models.
import {
  PayloadRater,
  PriorityModelField,
  SPEECH_PRIORITY,
  type FrameParameters,
} from '@cellmos/kernel';
import { loadUtterances, type SpeechCodec } from '../speech/index.ts';
import { correlation, mean } from '../statistics.ts';
import { writeFormatted } from '../write-formatted.ts';
import { measureDamage } from './damage.ts';
import { kernelTable } from './kernel-table.ts';
import { exportNetwork, fitNetwork, predict } from './network.ts';
import { FORMATS, voiceOf } from './voices.ts';

const MODELS: Record<string, SpeechCodec[]> = {
  G729: [{ name: 'G729' }, { name: 'G729', dtx: true }],
  AMR: [
    { name: 'AMR', kbps: 12.2 },
    { name: 'AMR', kbps: 5.9, dtx: true },
  ],
  AMR_WB: [
    { name: 'AMR-WB', kbps: 23.85 },
    { name: 'AMR-WB', kbps: 12.65, dtx: true },
  ],
  G711: [{ name: 'PCMA' }],
};
const VAD_FEATURE = 15;
/** A packet goes if it is the least of about this many. */
const RIVALS = 5;

interface Sample {
  frames: FrameParameters[];
  voiceActive: boolean;
  damage: number;
}

async function samplesOf(codec: SpeechCodec): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const utterance of loadUtterances('tuning')) {
    const voice = await voiceOf(codec, utterance);
    const damage = await measureDamage(voice);
    const rater = new PayloadRater(FORMATS[codec.name], { method: 'paper' });
    voice.packets.forEach((packet, index) => {
      const frames = packet.frames.flatMap((place) => {
        const frame = voice.frames[place];
        rater.rate(codec.name === 'G729' && frame ? frame.bits : packet.payload);
        return frame?.kind === 'speech' ? [rater.lastFrame()] : [];
      });
      const voiceActive = codec.name !== 'AMR-WB' || frames[0]?.features[VAD_FEATURE] === 1;
      samples.push({ frames, voiceActive, damage: damage[index] ?? NaN });
    });
  }
  return samples;
}

/** The damage of dropping by `worth`, as a share of the damage of dropping at random. */
function damageLeft(samples: Sample[], worth: (sample: Sample) => number): number {
  const ties = new Map<number, number[]>();
  for (const sample of samples) {
    const key = sample.frames.length > 0 ? worth(sample) : 0;
    const tie = ties.get(key) ?? [];
    tie.push(sample.damage);
    ties.set(key, tie);
  }
  let above = 1;
  let expected = 0;
  for (const [, damages] of [...ties].sort(([a], [b]) => a - b)) {
    const next = above - damages.length / samples.length;
    expected += (above ** RIVALS - next ** RIVALS) * mean(damages);
    above = next;
  }
  return expected / mean(samples.map(({ damage }) => damage));
}

function best<Choice>(choices: Choice[], cost: (choice: Choice) => number): Choice {
  return choices
    .map((choice) => ({ choice, cost: cost(choice) }))
    .reduce((least, next) => (next.cost < least.cost ? next : least)).choice;
}

function isActive({ frames, voiceActive }: Sample, quietDb: number): boolean {
  return voiceActive && frames.some((frame) => mean(frame.codeGainsDb) >= quietDb);
}

const voiceGain = (frame: FrameParameters, scale: number): number =>
  (frame.meanPitchGain + scale * frame.meanCodeGain) / 2;

/** assembly/priority/paper.ts, from the terms that it reports. */
function paperWorth({ frames }: Sample, scale: number, silence: number): number {
  const priority = (frame: FrameParameters): number =>
    frame.deltaLpc + frame.deltaPitch + (frame.deltaPitchGain + scale * frame.deltaCodeGain) / 2;
  return mean(frames.map((frame) => (voiceGain(frame, scale) < silence ? 0 : priority(frame))));
}

/** For each scale of the codebook gain, thresholds that call 0% to 40% of the frames silence. */
function paperChoices(samples: Sample[]): { scale: number; silence: number }[] {
  return [0.001, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100].flatMap((scale) => {
    const gains = samples.flatMap(({ frames }) => frames.map((frame) => voiceGain(frame, scale)));
    gains.sort((a, b) => a - b);
    return [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4].map((share) => ({
      scale,
      silence: gains[Math.floor(share * gains.length)] ?? 0,
    }));
  });
}

function fitModel(name: string, sets: Sample[][]): number[] {
  const left = (worth: (sample: Sample) => number): number =>
    mean(sets.map((samples) => damageLeft(samples, worth)));
  const spoken = sets.flat().filter(({ frames }) => frames.length > 0);
  const model = new Array<number>(PriorityModelField.Count).fill(0);

  const levelsDb = Array.from({ length: 50 }, (_, decibels) => decibels);
  const quietDb = best(levelsDb, (level) => left((sample) => +isActive(sample, level)));
  const active = spoken.filter((sample) => isActive(sample, quietDb));
  model[PriorityModelField.QuietDb] = quietDb;
  const report = [
    `silence below ${quietDb} dB ${left((one) => +isActive(one, quietDb)).toFixed(3)}`,
  ];

  if (name !== 'G711') {
    const { scale, silence } = best(paperChoices(spoken), (choice) =>
      left((sample) => paperWorth(sample, choice.scale, choice.silence)),
    );
    const worth = (sample: Sample): number => paperWorth(sample, scale, silence);
    model[PriorityModelField.CodeGainScale] = scale;
    model[PriorityModelField.SilenceGain] = silence;
    model[PriorityModelField.PaperScale] = SPEECH_PRIORITY / mean(active.map(worth));
    report.push(`paper (${scale}, ${silence.toFixed(2)}) ${left(worth).toFixed(3)}`);
  }

  const featuresOf = ({ frames }: Sample): number[][] => frames.map(({ features }) => features);
  const usual = mean(active.map(({ damage }) => damage));
  const rootOf = ({ damage }: Sample): number => Math.sqrt(damage / usual);
  const weights = fitNetwork(
    spoken.map((one) => ({ frames: featuresOf(one), target: rootOf(one) })),
  );
  const root = (sample: Sample): number => Math.max(predict(weights, featuresOf(sample)), 0);
  const gain = Math.sqrt(SPEECH_PRIORITY / mean(active.map((sample) => root(sample) ** 2)));
  const { bias, rest } = exportNetwork(weights, gain);
  model[PriorityModelField.OutputBias] = bias;
  const r = correlation(spoken.map((sample) => [root(sample), rootOf(sample)]));
  report.push(`fitted ${left(root).toFixed(3)}, r = ${r.toFixed(2)}`);
  console.error(`${name}: damage left by ${report.join('; ')}`);
  return [...model, ...rest];
}

export async function writeModels(): Promise<void> {
  const tables: string[] = [];
  for (const [name, codecs] of Object.entries(MODELS)) {
    const sets: Sample[][] = [];
    for (const codec of codecs) sets.push(await samplesOf(codec));
    const about = 'Laid out as network.ts describes.';
    tables.push(kernelTable(`${name}_MODEL`, 'f32', fitModel(name, sets), about));
  }
  const head = '// Written by `npm run study:priority -- fit`.\n';
  await writeFormatted('assembly/priority/generated/models.ts', [head, ...tables].join('\n'));
}
