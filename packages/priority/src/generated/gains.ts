export const GAIN_CURVES: {
  codec: string;
  modeKbps: number | null;
  points: { lossPercent: number; pesqGain: number; margin: number }[];
}[] = [];
