import type { Codec } from './codec.ts';
import { FITTED } from './fitted.ts';
import { G_SERIES_CODECS } from './g-series.ts';
import { INTERNET_CODECS } from './internet.ts';
import { MOBILE_CODECS } from './mobile.ts';
import { borrowed, estimate } from './sources.ts';

/** `calibrated` fills what the standards leave open with fitted values; `standard` has none. */
export const PROFILES = ['calibrated', 'standard'] as const;
export type Profile = (typeof PROFILES)[number];

/** What the accuracy study fits. */
export interface Calibration {
  source: string;
  widebandBurstExponent: number;
  modes: { name: string; modeKbps: number; ie?: number; bpl: number }[];
}

const STANDARD_CODECS: readonly Codec[] = [
  ...MOBILE_CODECS,
  ...G_SERIES_CODECS,
  ...INTERNET_CODECS,
];

/** The standard table with fitted values in their places. */
export function calibrate({ source, widebandBurstExponent, modes }: Calibration): Codec[] {
  const burstExponent = estimate(widebandBurstExponent, source);
  return STANDARD_CODECS.map((codec) => {
    const fit = modes.find((mode) => mode.name === codec.name && mode.modeKbps === codec.modeKbps);
    return {
      ...codec,
      ...(fit && { bpl: estimate(fit.bpl, source) }),
      ...(fit?.ie !== undefined && { ie: estimate(fit.ie, source) }),
      ...(codec.band !== 'narrowband' && {
        burstExponent: fit ? burstExponent : borrowed(burstExponent, 'the fit for AMR-WB'),
      }),
    };
  });
}

export const PROFILE_CODECS: Record<Profile, readonly Codec[]> = {
  calibrated: calibrate(FITTED),
  standard: STANDARD_CODECS,
};
