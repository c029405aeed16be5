import type { Quality } from '@cellmos/api/contract';
import { formatMos, formatMs, formatPercent, formatR } from '../format/numbers.ts';

/** How one field of `Quality` is named, explained and written, wherever it appears. */
export interface Metric {
  field: keyof Quality;
  label: string;
  hint: string;
  format: (value: number) => string;
}

export const NETWORK_MOS: Metric = {
  field: 'mosNetwork',
  label: 'Network MOS',
  hint: 'On the wideband scale for every codec, with no allowance for mobility',
  format: formatMos,
};

export const INTEGRATED_MOS: Metric = {
  field: 'mos',
  label: 'Integrated MOS',
  hint: "On the codec's own scale, with the allowance that a mobile or moving caller makes",
  format: formatMos,
};

export const NETWORK_COST: Metric = {
  field: 'networkCost',
  label: 'R lost',
  hint: 'The R points that loss, discards and delay took. The codec is left out',
  format: formatR,
};

export const IMPAIRED: Metric = {
  field: 'impairedPercent',
  label: 'Impaired',
  hint: 'The share of speech time from which the network took 20 R points or more',
  format: formatPercent,
};

export const LOSS: Metric = {
  field: 'lossPercent',
  label: 'Loss',
  hint: 'Packets that never arrived',
  format: formatPercent,
};

export const STREAM_LOSS: Metric = {
  ...LOSS,
  label: 'Loss at probe',
  hint: 'Packets lost before the probe. Scores add the loss after it, where RTCP reports that',
};

export const DISCARDS: Metric = {
  field: 'discardPercent',
  label: 'Discards',
  hint: 'Packets that came too late for the jitter buffer',
  format: formatPercent,
};

export const JITTER: Metric = {
  field: 'jitterMs',
  label: 'Jitter',
  hint: 'Mean RFC 3550 interarrival jitter',
  format: formatMs,
};
