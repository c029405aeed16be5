import { GAIN_CURVES } from './generated/gains.ts';

/** What marking in three classes gained over random dropping, in the study. */
export interface GainEstimate {
  /** The codec and mode that were studied. */
  codec: string;
  modeKbps: number | null;
  pesqGain: number;
  /** Half the width of its 95% confidence interval. */
  margin: number;
}

const NO_LOSS = { lossPercent: 0, pesqGain: 0, margin: 0 };
const STUDIED_AS: Record<string, string> = { PCMU: 'PCMA' };

export const MAX_STUDIED_LOSS_PERCENT = Math.max(
  ...GAIN_CURVES.flatMap(({ points }) => points.map(({ lossPercent }) => lossPercent)),
);

/** Interpolates the nearest mode's curve. Null for a codec or a loss that was not studied. */
export function estimateGain(
  codec: string,
  lossPercent: number,
  modeKbps: number | null = null,
): GainEstimate | null {
  const distance = (curve: { modeKbps: number | null }): number =>
    Math.abs((curve.modeKbps ?? 0) - (modeKbps ?? 0));
  const [curve] = GAIN_CURVES.filter((one) => one.codec === (STUDIED_AS[codec] ?? codec)).sort(
    (a, b) => distance(a) - distance(b),
  );
  const index = curve?.points.findIndex((point) => point.lossPercent >= lossPercent) ?? -1;
  const above = curve?.points[index];
  if (!curve || !above || lossPercent < 0) return null;
  const below = curve.points[index - 1] ?? NO_LOSS;
  const along = (lossPercent - below.lossPercent) / (above.lossPercent - below.lossPercent);
  const between = (from: number, to: number): number =>
    Number((from + along * (to - from)).toFixed(3));
  return {
    codec: curve.codec,
    modeKbps: curve.modeKbps,
    pesqGain: between(below.pesqGain, above.pesqGain),
    margin: between(below.margin, above.margin),
  };
}
