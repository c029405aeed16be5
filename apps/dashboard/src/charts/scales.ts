import { formatMos, formatMs, formatPercent } from '../format/numbers.ts';
import type { Scale } from './time-option.ts';

function fromZero(leastTop: number): Scale['bounds'] {
  return (_, most) => (most < leastTop ? { min: 0, max: leastTop } : { min: 0 });
}

export const MOS_SCALE: Scale = {
  format: formatMos,
  unit: '',
  bounds: (least) => ({
    min: Math.min(3.5, Math.floor(least * 2) / 2),
    max: 4.5,
    interval: least < 3 ? 0.5 : 0.25,
  }),
};

export const PERCENT_SCALE: Scale = { format: formatPercent, unit: '%', bounds: fromZero(2) };

export const JITTER_SCALE: Scale = { format: formatMs, unit: ' ms', bounds: fromZero(20) };
