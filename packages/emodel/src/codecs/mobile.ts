// The 3GPP and GSM codecs.
import { codecModes, type Codec, type Sourced } from './codec.ts';
import {
  appendixI,
  appendixIV,
  appendixV,
  borrowed,
  estimate,
  framingDelay,
  paperDelay,
  published,
  unconfirmed,
} from './sources.ts';

const EFR_IE = appendixI(5);
const EFR_BPL = appendixI(10);
const LIKE_EFR_BPL = borrowed(EFR_BPL, 'GSM-EFR');

function amrIe(value: number): Sourced {
  return estimate(value, 'Not in G.113; placed by bit rate around GSM-EFR (12.2) and IS-641 (7.4)');
}

function dioticBpl(value: number, kbps: number): Sourced {
  return estimate(
    value,
    `ITU-T G.113 Appendix IV at ${kbps} kbit/s, diotic; none is for a handset`,
  );
}

const AMR_WB_BPL = dioticBpl(4.3, 12.65);
const HIGH_RATE_AMR_WB_BPL = dioticBpl(4.6, 23.05);

function lowRateEvsIe(value: number): Sourced {
  return estimate(value, 'None is published; placed between AMR-WB 8.85 and 12.65');
}

const LOW_RATE_EVS_BPL = borrowed(appendixV(13), 'EVS 9.6');
const HIGH_RATE_EVS_IE = borrowed(appendixV(10.2), 'EVS 48');
const HIGH_RATE_EVS_BPL = borrowed(appendixV(9.6), 'EVS 48');
export const EVS_24_BPL = appendixV(11.4);

export const MOBILE_CODECS: readonly Codec[] = [
  ...codecModes({ name: 'GSM', delayMs: framingDelay(20, 0) }, [
    [null, 'narrowband', appendixI(20), LIKE_EFR_BPL],
  ]),
  ...codecModes({ name: 'GSM-HR-08', delayMs: framingDelay(20, 4.4) }, [
    [null, 'narrowband', unconfirmed(23), LIKE_EFR_BPL],
  ]),
  ...codecModes({ name: 'GSM-EFR', delayMs: framingDelay(20, 0) }, [
    [null, 'narrowband', EFR_IE, EFR_BPL],
  ]),
  ...codecModes({ name: 'AMR', delayMs: paperDelay(30), usualKbps: 12.2 }, [
    [4.75, 'narrowband', amrIe(22), LIKE_EFR_BPL],
    [5.15, 'narrowband', amrIe(20), LIKE_EFR_BPL],
    [5.9, 'narrowband', amrIe(16), LIKE_EFR_BPL],
    [6.7, 'narrowband', amrIe(13), LIKE_EFR_BPL],
    [7.4, 'narrowband', borrowed(appendixI(10), 'IS-641'), LIKE_EFR_BPL],
    [7.95, 'narrowband', amrIe(9), LIKE_EFR_BPL],
    [10.2, 'narrowband', amrIe(7), LIKE_EFR_BPL],
    [12.2, 'narrowband', borrowed(EFR_IE, 'GSM-EFR'), LIKE_EFR_BPL],
  ]),
  ...codecModes({ name: 'AMR-WB', delayMs: paperDelay(30), usualKbps: 12.65 }, [
    [6.6, 'wideband', appendixIV(41), AMR_WB_BPL],
    [8.85, 'wideband', appendixIV(26), AMR_WB_BPL],
    [12.65, 'wideband', appendixIV(13), AMR_WB_BPL],
    [14.25, 'wideband', appendixIV(10), AMR_WB_BPL],
    [15.85, 'wideband', appendixIV(7), AMR_WB_BPL],
    [18.25, 'wideband', appendixIV(5), HIGH_RATE_AMR_WB_BPL],
    [19.85, 'wideband', appendixIV(3), HIGH_RATE_AMR_WB_BPL],
    [23.05, 'wideband', appendixIV(1), HIGH_RATE_AMR_WB_BPL],
    // G.113 does rate the highest mode below the one before it.
    [23.85, 'wideband', appendixIV(8), dioticBpl(4.9, 23.85)],
  ]),
  ...codecModes(
    { name: 'EVS', delayMs: published(32, 'The algorithmic delay of 3GPP EVS'), usualKbps: 13.2 },
    [
      // Super-wideband begins at 9.6 kbit/s.
      [5.9, 'wideband', lowRateEvsIe(24), LOW_RATE_EVS_BPL],
      [7.2, 'wideband', lowRateEvsIe(22), LOW_RATE_EVS_BPL],
      [8, 'wideband', lowRateEvsIe(19), LOW_RATE_EVS_BPL],
      [9.6, 'fullband', appendixV(22.7), appendixV(13)],
      [13.2, 'fullband', appendixV(17.1), appendixV(11.7)],
      [16.4, 'fullband', appendixV(10.8), appendixV(10.3)],
      [24.4, 'fullband', appendixV(7.2), EVS_24_BPL],
      [32, 'fullband', appendixV(8.7), appendixV(9.3)],
      [48, 'fullband', appendixV(10.2), appendixV(9.6)],
      [64, 'fullband', HIGH_RATE_EVS_IE, HIGH_RATE_EVS_BPL],
      [96, 'fullband', HIGH_RATE_EVS_IE, HIGH_RATE_EVS_BPL],
      [128, 'fullband', HIGH_RATE_EVS_IE, HIGH_RATE_EVS_BPL],
    ],
  ),
];
