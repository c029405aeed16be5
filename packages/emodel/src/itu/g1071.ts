import { BAND_FACTOR, mosFromR, R_MAX } from '../scales.ts';
import {
  absoluteDelayImpairment,
  listenerEchoImpairment,
  listenerEchoRating,
  talkerEchoImpairment,
  weightedEchoRating,
} from './delay-terms.ts';
import { completeInputs, DELAY_CLASSES, type G107Inputs } from './inputs.ts';

/** G.107.1 takes no noise, burst ratio or advantage factor. */
export type G1071Inputs = Pick<
  G107Inputs,
  'RLR' | 'TELR' | 'WEPL' | 'T' | 'Tr' | 'Ta' | 'Ie' | 'Bpl' | 'Ppl'
>;

type EchoTerm = 'K' | 'TERV' | 'Re' | 'Roe' | 'Idte' | 'Rle' | 'Idle';
export type G1071Result = Record<
  EchoTerm | 'Ro' | 'Idd' | 'Id' | 'IeEff' | 'R' | 'Rx' | 'MOS',
  number
>;

/** The wideband E-model, ITU-T G.107.1 (06/2019) with Corrigendum 1. */
export function g1071(given: Partial<G1071Inputs> = {}): G1071Result {
  const { RLR, TELR, WEPL, T, Tr, Ta, Ie, Bpl, Ppl } = completeInputs(given);
  const Ro = R_MAX.wideband;

  const K = T < 100 ? 0.08 * T + 10 : 18;
  const TERV = weightedEchoRating(TELR + K, T);
  const Re = 80 + 3 * (TERV - 14);
  const Roe = -1.5 * (-69 - RLR);
  const Idte = talkerEchoImpairment(Roe, Re, T);
  const Rle = listenerEchoRating(WEPL, Tr);
  const Idle = listenerEchoImpairment(Ro, Rle);
  const { sT, mT } = DELAY_CLASSES.default;
  const Idd = BAND_FACTOR.wideband * absoluteDelayImpairment(Ta, sT, mT);
  const Id = Idte + Idle + Idd;

  // 95 as in narrowband, not 129.
  const IeEff = Ie + ((95 - Ie) * Ppl) / (Ppl + Bpl);
  const R = Ro - Id - IeEff;
  const Rx = R / BAND_FACTOR.wideband;
  const MOS = mosFromR(R, 'wideband');
  return { Ro, K, TERV, Re, Roe, Idte, Rle, Idle, Idd, Id, IeEff, R, Rx, MOS };
}
