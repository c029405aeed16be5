import type { Codec } from '../codecs/codec.ts';
import { MAX_DELAY_MS } from '../integrated/delay-table.ts';
import { MAX_BURST_RATIO, MAX_MODELLED_LOSS_PERCENT } from '../integrated/loss.ts';
import type { Mobility } from '../integrated/mobility.ts';
import { scoreIntegrated } from '../integrated/score.ts';
import { satisfactionClass, type SatisfactionClass } from '../satisfaction.ts';
import type { Band } from '../scales.ts';

export interface PredictionInputs {
  codec: Codec;
  lossPercent: number;
  /** Too late for the jitter buffer; none by default. */
  discardPercent?: number;
  /** Random loss, 1, by default. */
  burstRatio?: number;
  /** The whole delay from mouth to ear. */
  delayMs: number;
  mobility: Mobility;
}

export interface Prediction {
  band: Band;
  r: number;
  mos: number;
  rNetwork: number;
  mosNetwork: number;
  /** The class of G.109 that `r` falls in, and what it says of the users. */
  satisfaction: SatisfactionClass['name'];
  users: string;
  /** R points on the wideband scale. */
  breakdown: { codec: number; loss: number; discards: number; delay: number };
  /** Why the figures deserve less trust than usual. */
  warnings: string[];
}

/** An input beyond `min` or `max` is refused; one above `validTo` is scored with a warning. */
export const PREDICTION_RANGES = {
  lossPercent: { label: 'loss', unit: '%', min: 0, validTo: MAX_MODELLED_LOSS_PERCENT, max: 100 },
  discardPercent: {
    label: 'discards',
    unit: '%',
    min: 0,
    validTo: MAX_MODELLED_LOSS_PERCENT,
    max: 100,
  },
  burstRatio: {
    label: 'the burst ratio',
    unit: '',
    min: 1,
    validTo: MAX_BURST_RATIO,
    max: MAX_BURST_RATIO,
  },
  delayMs: { label: 'delay', unit: ' ms', min: 0, validTo: 500, max: MAX_DELAY_MS },
} as const;

export interface DelayParts {
  /** One way: half the round trip. */
  networkMs: number;
  bufferMs: number;
  /** By default, the codec table's. */
  codecMs?: number;
}

/** The sum that scoring makes of a measured stream's delay. */
export function mouthToEarMs(codec: Codec, parts: DelayParts): number {
  return parts.networkMs + parts.bufferMs + (parts.codecMs ?? codec.delayMs.value);
}

/** What a window with these conditions would score. A RangeError names an impossible input. */
export function predict(inputs: PredictionInputs): Prediction {
  const { codec, delayMs, discardPercent = 0, burstRatio = 1 } = inputs;
  const conditions = { ...inputs, discardPercent, burstRatio };
  for (const name of ['lossPercent', 'discardPercent', 'burstRatio', 'delayMs'] as const) {
    const { label, unit, min, max } = PREDICTION_RANGES[name];
    const value = conditions[name];
    if (!(value >= min && value <= max)) {
      throw new RangeError(`${label} must be from ${min} to ${max}${unit}, not ${value}`);
    }
  }
  const missingPercent = inputs.lossPercent + discardPercent;
  // The margin is for sums such as 99.9 + 0.1.
  if (missingPercent > 100 + 1e-9) {
    throw new RangeError(`loss and discards add up to ${missingPercent}%, which is over 100%`);
  }

  const score = scoreIntegrated(conditions);
  const { band, r, mos, rNetwork, mosNetwork } = score;
  const { name, users } = satisfactionClass(r, band);
  return {
    band,
    r,
    mos,
    rNetwork,
    mosNetwork,
    satisfaction: name,
    users,
    breakdown: {
      codec: score.codecCost,
      loss: score.lossCost,
      discards: score.discardCost,
      delay: score.delayCost,
    },
    warnings: warningsOf(codec, missingPercent, delayMs),
  };
}

function warningsOf(codec: Codec, missingPercent: number, delayMs: number): string[] {
  const warnings: string[] = [];
  for (const [{ label, unit, validTo }, value] of [
    [PREDICTION_RANGES.lossPercent, missingPercent],
    [PREDICTION_RANGES.delayMs, delayMs],
  ] as const) {
    if (value <= validTo) continue;
    warnings.push(
      `${label} above ${validTo}${unit} is outside the E-model's range, so the score is extrapolated`,
    );
  }
  if (delayMs < codec.delayMs.value) {
    warnings.push(
      `${codec.name} alone takes ${codec.delayMs.value} ms, more than the whole delay of ${delayMs} ms`,
    );
  }
  return warnings;
}
