import type { Codec } from '../codecs/codec.ts';

/** The top of the range that G.107 permits. */
export const MAX_BURST_RATIO = 8;

/** The loss up to which the standards' formulas are used unchanged. */
export const MAX_MODELLED_LOSS_PERCENT = 20;

/**
 * Ie,eff − Ie. With a burst exponent of 1 it is G.107's term, and with 0 that of G.107.1 and G.107.2.
 */
export function lossImpairment(codec: Codec, Ppl: number, burstRatio: number): number {
  if (Ppl === 0) return 0;
  // A measured ratio falls below 1 under heavy loss, which would make more loss score better.
  const BurstR = Math.min(MAX_BURST_RATIO, Math.max(1, burstRatio));
  const IeEffLimit = codec.band === 'fullband' ? 132 : 95;
  // Heavy bursty loss would carry Ie,eff past its limit.
  const fraction = Math.min(1, Ppl / (Ppl / BurstR ** codec.burstExponent.value + codec.bpl.value));
  return Math.max(0, IeEffLimit - codec.ie.value) * fraction;
}

/**
 * Extension: the share of the remaining R that is kept beyond the modelled loss. Without it a
 * wideband stream that lost every packet would still have an R near 40.
 */
export function outageFactor(Ppl: number): number {
  return Math.min(1, (100 - Ppl) / (100 - MAX_MODELLED_LOSS_PERCENT));
}
