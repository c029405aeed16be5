import { AMR_MODES_KBPS, type SpeechCodec } from '../speech/index.ts';

export type Impairment =
  | { kind: 'clean' }
  | { kind: 'random'; lossPercent: number }
  | { kind: 'bursty'; lossPercent: number; burstRatio: number }
  /** Exponential queueing delay, in order. */
  | { kind: 'jitter'; meanMs: number }
  /** One outage in the call, whose packets are lost. */
  | { kind: 'handover'; gapMs: number };

export interface Condition {
  codec: SpeechCodec;
  impairment: Impairment;
}

const CLEAN: Impairment = { kind: 'clean' };
const random = (lossPercent: number): Impairment => ({ kind: 'random', lossPercent });

const ALL_IMPAIRMENTS: Impairment[] = [
  ...[1, 3, 5, 10, 20].map(random),
  { kind: 'bursty', lossPercent: 3, burstRatio: 2 },
  { kind: 'bursty', lossPercent: 10, burstRatio: 2 },
  { kind: 'bursty', lossPercent: 20, burstRatio: 2 },
  { kind: 'bursty', lossPercent: 5, burstRatio: 4 },
  { kind: 'bursty', lossPercent: 10, burstRatio: 4 },
  { kind: 'jitter', meanMs: 15 },
  { kind: 'jitter', meanMs: 22 },
  { kind: 'handover', gapMs: 50 },
  { kind: 'handover', gapMs: 150 },
  { kind: 'handover', gapMs: 400 },
];

/** Enough to fit a mode's Bpl. */
const FEW_IMPAIRMENTS = [2, 6].map(random);

const MAIN_MODES_KBPS = { AMR: [4.75, 7.4, 12.2], 'AMR-WB': [6.6, 8.85, 12.65, 23.85] };

/** Clean with DTX off and on, then each impairment with one or the other in turn. */
function withAndWithoutDtx(codec: SpeechCodec, impairments: Impairment[], turn = 0): Condition[] {
  return [CLEAN, CLEAN, ...impairments].map((impairment, index) => ({
    codec: { ...codec, dtx: (index + turn) % 2 === 1 },
    impairment,
  }));
}

export const CONDITIONS: readonly Condition[] = [
  ...(['AMR-WB', 'AMR'] as const).flatMap((name) =>
    AMR_MODES_KBPS[name].flatMap((kbps) => {
      const turn = MAIN_MODES_KBPS[name].indexOf(kbps);
      return turn < 0
        ? withAndWithoutDtx({ name, kbps }, FEW_IMPAIRMENTS)
        : withAndWithoutDtx({ name, kbps }, ALL_IMPAIRMENTS, turn);
    }),
  ),
  ...withAndWithoutDtx({ name: 'G729' }, ALL_IMPAIRMENTS),
  ...[CLEAN, ...ALL_IMPAIRMENTS].map((impairment): Condition => ({
    codec: { name: 'PCMA' },
    impairment,
  })),
];

export function modeName({ name, kbps }: SpeechCodec): string {
  return kbps === undefined ? name : `${name} ${kbps}`;
}

export function impairmentName(impairment: Impairment): string {
  switch (impairment.kind) {
    case 'clean':
      return 'clean';
    case 'random':
      return `${impairment.lossPercent}% random`;
    case 'bursty':
      return `${impairment.lossPercent}% BurstR ${impairment.burstRatio}`;
    case 'jitter':
      return `jitter ${impairment.meanMs} ms`;
    case 'handover':
      return `gap ${impairment.gapMs} ms`;
  }
}

export function conditionName({ codec, impairment }: Condition): string {
  return `${modeName(codec)}${codec.dtx ? ' DTX' : ''}, ${impairmentName(impairment)}`;
}

/** ViSQOL is slow, so it hears three modes of each band under four impairments. */
export const VISQOL_CONDITIONS = CONDITIONS.filter(({ codec, impairment }) => {
  const modes = ['AMR-WB 6.6', 'AMR-WB 12.65', 'AMR-WB 23.85', 'AMR 4.75', 'AMR 12.2', 'PCMA'];
  const impairments = [...(codec.dtx ? [] : ['clean']), '3% random', '10% random', '10% BurstR 4'];
  return modes.includes(modeName(codec)) && impairments.includes(impairmentName(impairment));
});
