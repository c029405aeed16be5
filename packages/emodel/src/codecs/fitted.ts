import type { Calibration } from './profiles.ts';

export const FITTED: Calibration = {
  source: 'Not yet fitted',
  widebandBurstExponent: 1,
  modes: [6.6, 8.85, 12.65, 14.25, 15.85, 18.25, 19.85, 23.05, 23.85].map((modeKbps) => ({
    name: 'AMR-WB',
    modeKbps,
    bpl: 8,
  })),
};
