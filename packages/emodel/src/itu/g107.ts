import { goodOrBetterPercent, poorOrWorsePercent } from '../satisfaction.ts';
import { mosFromR } from '../scales.ts';
import {
  absoluteDelayImpairment,
  listenerEchoImpairment,
  listenerEchoRating,
  talkerEchoImpairment,
  weightedEchoRating,
} from './delay-terms.ts';
import { completeInputs, type G107Inputs } from './inputs.ts';
import { effectiveRoomNoise, powerSumDb, sendRoomNoise } from './noise-terms.ts';

type Inputs = Required<G107Inputs>;
type NoiseTerms = Record<'Nos' | 'Pre' | 'Nor' | 'Nfo' | 'No' | 'Ro', number>;
type SimultaneousTerms = Record<
  'Xolr' | 'Iolr' | 'STMRo' | 'Ist' | 'Q' | 'G' | 'Y' | 'Z' | 'Iq' | 'Is',
  number
>;
type DelayTerms = Record<'TERV' | 'Re' | 'Roe' | 'Idte' | 'Rle' | 'Idle' | 'Idd' | 'Id', number>;

export type G107Result = NoiseTerms &
  SimultaneousTerms &
  DelayTerms &
  Record<'IeEff' | 'R' | 'MOS' | 'GoB' | 'PoW', number>;

/** The narrowband E-model, ITU-T G.107 (06/2015). As there, neither R nor IeEff is clamped. */
export function g107(given: Partial<G107Inputs> = {}): G107Result {
  const inputs = completeInputs(given);
  const { Ie, Bpl, Ppl, BurstR, A } = inputs;
  const noise = noiseTerms(inputs);
  const simultaneous = simultaneousTerms(inputs, noise);
  const delay = delayTerms(inputs, noise, simultaneous.Ist);
  const IeEff = Ie + ((95 - Ie) * Ppl) / (Ppl / BurstR + Bpl);
  const R = noise.Ro - simultaneous.Is - delay.Id - IeEff + A;
  return {
    IeEff,
    R,
    MOS: mosFromR(R, 'narrowband'),
    GoB: goodOrBetterPercent(R),
    PoW: poorOrWorsePercent(R),
    ...noise,
    ...simultaneous,
    ...delay,
  };
}

/** The basic signal-to-noise ratio Ro. */
function noiseTerms(inputs: Inputs): NoiseTerms {
  const { SLR, RLR, LSTR, Pr, Nc, Nfor } = inputs;
  const Nos = sendRoomNoise(inputs);
  const Pre = effectiveRoomNoise(Pr, LSTR);
  const Nor = RLR - 121 + Pre + 0.008 * (Pre - 35) ** 2;
  const Nfo = Nfor + RLR;
  const No = powerSumDb(Nc, Nos, Nor, Nfo);
  return { Nos, Pre, Nor, Nfo, No, Ro: 15 - 1.5 * (SLR + No) };
}

/** Is: too low a loudness, poor sidetone and quantising distortion. */
function simultaneousTerms(inputs: Inputs, { No, Ro }: NoiseTerms): SimultaneousTerms {
  const { SLR, RLR, STMR, TELR, T, qdu } = inputs;
  const Xolr = SLR + RLR + 0.2 * (64 + No - RLR);
  const Iolr = 20 * (softLimit(Xolr / 8, 8) - Xolr / 8);

  const STMRo = -10 * Math.log10(10 ** (-STMR / 10) + Math.exp(-T / 4) * 10 ** (-TELR / 10));
  const Ist =
    12 * softLimit((STMRo - 13) / 6, 8) -
    28 * softLimit((STMRo + 1) / 19.4, 35) -
    13 * softLimit((STMRo - 3) / 33, 13) +
    29;

  const Q = 37 - 15 * Math.log10(qdu);
  const G = 1.07 + 0.258 * Q + 0.0602 * Q ** 2;
  const Y = (Ro - 100) / 15 + 46 / 8.4 - G / 9;
  const Z = 46 / 30 - G / 40;
  const Iq = 15 * Math.log10(1 + 10 ** Y + 10 ** Z);
  return { Xolr, Iolr, STMRo, Ist, Q, G, Y, Z, Iq, Is: Iolr + Ist + Iq };
}

/** Id: talker echo, listener echo and absolute delay. */
function delayTerms(inputs: Inputs, { No, Ro }: NoiseTerms, Ist: number): DelayTerms {
  const { RLR, STMR, TELR, WEPL, T, Tr, Ta, sT, mT } = inputs;
  // Loud sidetone masks part of the echo, and faint sidetone makes it more noticeable.
  const TERV = weightedEchoRating(TELR, T) + (STMR < 9 ? Ist / 2 : 0);
  const Re = 80 + 2.5 * (TERV - 14);
  const Roe = -1.5 * (No - RLR);
  const echo = talkerEchoImpairment(Roe, Re, T);
  const Idte = STMR > 20 ? Math.hypot(echo, Ist) : echo;

  const Rle = listenerEchoRating(WEPL, Tr);
  const Idle = listenerEchoImpairment(Ro, Rle);
  const Idd = absoluteDelayImpairment(Ta, sT, mT);
  return { TERV, Re, Roe, Idte, Rle, Idle, Idd, Id: Idte + Idle + Idd };
}

function softLimit(x: number, n: number): number {
  return (1 + x ** n) ** (1 / n);
}
