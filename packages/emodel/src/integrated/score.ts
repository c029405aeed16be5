import type { Codec } from '../codecs/codec.ts';
import { refuse } from '../itu/inputs.ts';
import { mosFromR, R_MAX, type Band } from '../scales.ts';
import { losslessR } from './delay-table.ts';
import { lossImpairment, outageFactor } from './loss.ts';
import type { Mobility } from './mobility.ts';

/** The top of the wideband scale. The four costs add up to this, less `rNetwork`. */
export const R_NETWORK_CEILING = R_MAX.wideband;

/** A number outside its range counts as the nearer end; NaN is refused. */
export interface Conditions {
  codec: Codec;
  /** Lost in the network, as a percentage of the packets sent. */
  lossPercent: number;
  /** Too late for the jitter buffer, as a percentage of the packets sent. */
  discardPercent: number;
  /** Of losses and discards together, from 1 (random) to 8. */
  burstRatio: number;
  /** The whole delay from mouth to ear: the codec's is not added here. */
  delayMs: number;
  mobility: Mobility;
}

export interface IntegratedScore {
  /** The scale of `r` and `mos`. */
  band: Band;
  /** With the room noise and advantage of the mobility; from 0 to the top of the band's scale. */
  r: number;
  mos: number;
  /** In a quiet room with no advantage, on the wideband scale for every codec; from 0 to 129. */
  rNetwork: number;
  mosNetwork: number;
  /** Coding, and the band that a narrowband codec lacks. No cost is negative. */
  codecCost: number;
  lossCost: number;
  discardCost: number;
  delayCost: number;
}

/** The integrated E-model of Kim, Baek and Cho (2013), with the extensions of docs/e-model.md. */
export function scoreIntegrated(conditions: Conditions): IntegratedScore {
  const { codec, burstRatio, delayMs, mobility } = conditions;
  const { band } = codec;
  refuseNaN(conditions);
  const lossPercent = clamp(conditions.lossPercent, 100);
  const missingPercent = lossPercent + clamp(conditions.discardPercent, 100);
  const Ppl = Math.min(100, missingPercent);
  const Ie = codec.ie.value;
  const Iloss = lossImpairment(codec, Ppl, burstRatio);
  const kept = outageFactor(Ppl);

  const r = kept * clamp(losslessR(band, mobility, delayMs) - Ie - Iloss, R_MAX[band]);

  // A fullband codec starts from the ceiling, since any headroom above it would hide loss.
  const undelayedR = losslessR(band, 'fixed', 0);
  const cleanR = clamp(undelayedR - Ie, R_NETWORK_CEILING);
  const Idelay = undelayedR - losslessR(band, 'fixed', delayMs);
  const impairment = Idelay + Iloss;
  const modelledCost = Math.min(cleanR, impairment);
  const rNetwork = kept * (cleanR - modelledCost);

  // Where loss and delay would take R below zero, they share what there was to take.
  const delayCost = impairment > 0 ? modelledCost * (Idelay / impairment) : 0;
  const missingCost = modelledCost - delayCost + (1 - kept) * (cleanR - modelledCost);
  const lossCost = Ppl > 0 ? missingCost * (lossPercent / missingPercent) : 0;

  return {
    band,
    r,
    mos: mosFromR(r, band),
    rNetwork,
    mosNetwork: mosFromR(rNetwork, 'wideband'),
    codecCost: R_NETWORK_CEILING - cleanR,
    lossCost,
    discardCost: missingCost - lossCost,
    delayCost,
  };
}

function clamp(value: number, max: number): number {
  return Math.min(max, Math.max(0, value));
}

function refuseNaN({ lossPercent, discardPercent, burstRatio, delayMs }: Conditions): void {
  if (Number.isNaN(lossPercent)) refuse('lossPercent', 'a number', lossPercent);
  if (Number.isNaN(discardPercent)) refuse('discardPercent', 'a number', discardPercent);
  if (Number.isNaN(burstRatio)) refuse('burstRatio', 'a number', burstRatio);
  if (Number.isNaN(delayMs)) refuse('delayMs', 'a number', delayMs);
}
