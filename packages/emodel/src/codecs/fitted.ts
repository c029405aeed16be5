// Written by `npm run study:accuracy`. To use other values, override the codec.
import type { Calibration } from './profiles.ts';

export const FITTED: Calibration = {
  source: 'Fitted to PESQ by the accuracy study (docs/accuracy.md)',
  widebandBurstExponent: 0.06,
  modes: [
    { name: 'AMR', modeKbps: 4.75, ie: 24.4, bpl: 23.5 },
    { name: 'AMR', modeKbps: 5.15, ie: 22.3, bpl: 23.1 },
    { name: 'AMR', modeKbps: 5.9, ie: 19.1, bpl: 22.3 },
    { name: 'AMR', modeKbps: 6.7, ie: 16, bpl: 21.5 },
    { name: 'AMR', modeKbps: 7.4, ie: 13.1, bpl: 20.8 },
    { name: 'AMR', modeKbps: 7.95, ie: 12.6, bpl: 20.2 },
    { name: 'AMR', modeKbps: 10.2, ie: 6.9, bpl: 17.8 },
    { name: 'AMR', modeKbps: 12.2, ie: 3.8, bpl: 15.8 },
    { name: 'AMR-WB', modeKbps: 6.6, bpl: 6.9 },
    { name: 'AMR-WB', modeKbps: 8.85, bpl: 6.8 },
    { name: 'AMR-WB', modeKbps: 12.65, bpl: 6.7 },
    { name: 'AMR-WB', modeKbps: 14.25, bpl: 6.7 },
    { name: 'AMR-WB', modeKbps: 15.85, bpl: 6.6 },
    { name: 'AMR-WB', modeKbps: 18.25, bpl: 6.5 },
    { name: 'AMR-WB', modeKbps: 19.85, bpl: 6.5 },
    { name: 'AMR-WB', modeKbps: 23.05, bpl: 6.4 },
    { name: 'AMR-WB', modeKbps: 23.85, bpl: 6.3 },
  ],
};
