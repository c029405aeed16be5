import { BAND_FACTOR, mosFromR, R_MAX } from '../scales.ts';
import { absoluteDelayImpairment } from './delay-terms.ts';
import { completeInputs, refuse, type G107Inputs } from './inputs.ts';
import { effectiveRoomNoise, powerSumDb, sendRoomNoise } from './noise-terms.ts';

type NoiseInput = 'SLR' | 'RLR' | 'STMR' | 'LSTR' | 'Ds' | 'Dr' | 'Ps' | 'Pr';

export interface G1072Inputs extends Pick<
  G107Inputs,
  NoiseInput | 'Ta' | 'sT' | 'mT' | 'Ie' | 'Bpl' | 'Ppl' | 'BurstR'
> {
  /** Burst robustness (2023 edition). Without it BurstR has no effect, as in the 2019 edition. */
  Brf: number;
  /** Derive Ro from the room noise (2023 edition) instead of taking 148. */
  noiseRo: boolean;
}

type NoiseTerms = Record<'Nos' | 'Pre' | 'Nor' | 'No' | 'Ro', number>;

/** The noise terms are present only with `noiseRo`. */
export type G1072Result = Partial<NoiseTerms> &
  Record<'Ro' | 'Idd' | 'IeEff' | 'R' | 'Rx' | 'MOS', number>;

const CIRCUIT_NOISE_DB = -96;
const NOISE_FLOOR_DB = -96;

/** The fullband E-model, ITU-T G.107.2: the 2019 edition, and on request the terms of 2023. */
export function g1072({ Brf, noiseRo, ...given }: Partial<G1072Inputs> = {}): G1072Result {
  const inputs = completeInputs(given);
  const { Ta, sT, mT, Ie } = inputs;
  const noise = noiseRo ? noiseTerms(inputs) : { Ro: R_MAX.fullband };
  const Idd = BAND_FACTOR.fullband * absoluteDelayImpairment(Ta, sT, mT);
  const IeEff = Ie + (132 - Ie) * lossFraction(inputs, Brf);
  const R = noise.Ro - Idd - IeEff;
  return { ...noise, Idd, IeEff, R, Rx: R / BAND_FACTOR.fullband, MOS: mosFromR(R, 'fullband') };
}

function lossFraction({ Ppl, Bpl, BurstR }: G107Inputs, Brf: number | undefined): number {
  if (Brf === undefined) return Ppl / (Ppl + Bpl);
  if (!Number.isFinite(Brf) || Brf === 0) refuse('Brf', 'a finite number other than 0', Brf);
  // As written, the 2023 term would charge for bursts where nothing is lost, and can leave 0 to 1.
  if (Ppl === 0) return 0;
  return Math.min(1, Math.max(0, (Ppl - (1 - BurstR) / Brf) / (Ppl + Bpl)));
}

function noiseTerms(inputs: Required<G107Inputs>): NoiseTerms {
  const { SLR, RLR, LSTR, Pr } = inputs;
  const Nos = sendRoomNoise(inputs);
  const Pre = effectiveRoomNoise(Pr, LSTR);
  const Nor = RLR - 147 + 1.12 * Pre + 0.009 * (Pre - 25) ** 2;
  const No = powerSumDb(CIRCUIT_NOISE_DB, NOISE_FLOOR_DB, Nos, Nor);
  return { Nos, Pre, Nor, No, Ro: 20 - 1.5 * (SLR + No) };
}
