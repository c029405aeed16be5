import type { BufferOutcome, BufferPolicy } from '@cellmos/api/contract';
import type { SeriesStyle } from '../charts/series.ts';
import { formatMos, formatMs, formatPercent, formatR } from '../format/numbers.ts';
import { INTEGRATED_MOS, NETWORK_MOS } from '../quality/metrics.ts';

interface Policy extends SeriesStyle {
  name: string;
  hint: string;
}

export const POLICIES: Record<BufferPolicy, Policy> = {
  fixed: {
    name: 'Fixed',
    hint: 'A set depth above the least recent delay',
    colour: '--series-1',
    line: 'solid',
  },
  'ramjee-1': {
    name: 'Ramjee 1',
    hint: 'Slow averages of the delay and its deviation. It moves in pauses',
    colour: '--series-4',
    line: 'solid',
  },
  'ramjee-2': {
    name: 'Ramjee 2',
    hint: 'As Ramjee 1, but it rises fast',
    colour: '--series-4',
    line: 'dashed',
  },
  'ramjee-3': {
    name: 'Ramjee 3',
    hint: 'As Ramjee 1, from the least delay of the talkspurt before',
    colour: '--series-4',
    line: 'dotted',
  },
  'ramjee-4': {
    name: 'Ramjee 4',
    hint: 'Fast averages that follow a spike of delay',
    colour: '--series-4',
    line: 'dash-dot',
  },
  fuzzy: {
    name: 'Fuzzy',
    hint: 'Whole packets, with a fuzzy system to set how fast it rises',
    colour: '--series-3',
    line: 'dotted',
  },
  erlang: {
    name: 'Erlang',
    hint: 'Weighs delay against late loss under a fitted k-Erlang distribution',
    colour: '--series-3',
    line: 'dash-dot',
  },
  quantile: {
    name: 'Quantile',
    hint: "The 95th percentile of recent peaks, as in WebRTC's NetEq",
    colour: '--series-2',
    line: 'dotted',
  },
  receiver: {
    name: 'Receiver',
    hint: 'Follows the delay and jitter by stretching and shortening speech',
    colour: '--series-2',
    line: 'dashed',
  },
};

export const OUTCOME_FIGURES = [
  {
    field: 'bufferMs',
    label: 'Mean depth',
    hint: 'How far the playout line lay above the least recent delay',
    format: formatMs,
  },
  {
    field: 'latePercent',
    label: 'Late',
    hint: 'Speech packets that came after their turn',
    format: formatPercent,
  },
  { field: 'r', label: 'R', hint: INTEGRATED_MOS.hint, format: formatR },
  { ...INTEGRATED_MOS, field: 'mos' },
  { ...NETWORK_MOS, field: 'mosNetwork' },
] satisfies { field: keyof BufferOutcome; [more: string]: unknown }[];

export function formatGain(gain: number): string {
  return `${gain >= 0.005 ? '+' : ''}${formatMos(gain).replace('-', '−')}`;
}
