import type { Calibration } from './profiles.ts';

export const FITTED: Calibration = {
  source: 'Fitted to PESQ by the accuracy study (docs/accuracy.md)',
  widebandBurstExponent: 0.08,
  modes: [
    [6.6, 6.9],
    [8.85, 6.8],
    [12.65, 6.7],
    [14.25, 6.7],
    [15.85, 6.6],
    [18.25, 6.5],
    [19.85, 6.5],
    [23.05, 6.4],
    [23.85, 6.3],
  ].map(([modeKbps = 0, bpl = 0]) => ({ name: 'AMR-WB', modeKbps, bpl })),
};
