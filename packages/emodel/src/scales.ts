export type Band = 'narrowband' | 'wideband' | 'fullband';

/** How far each band's model stretches the 0 to 100 scale of G.107. */
export const BAND_FACTOR = { narrowband: 1, wideband: 1.29, fullband: 1.48 } as const;

/** The R at which each band's MOS reaches 4.5. */
export const R_MAX = { narrowband: 100, wideband: 129, fullband: 148 } as const;

/** G.107 Annex B on the band's own scale, from 1 to 4.5. MOS of different bands do not compare. */
export function mosFromR(r: number, band: Band): number {
  const Rx = r / BAND_FACTOR[band];
  if (Rx <= 0) return 1;
  if (Rx >= 100) return 4.5;
  // The cubic dips to 0.989 below Rx = 6.52.
  return Math.max(1, 1 + 0.035 * Rx + Rx * (Rx - 60) * (100 - Rx) * 7e-6);
}

/**
 * G.107 Appendix I, the inverse of `mosFromR`. A MOS outside 1 to 4.5 counts as the nearer end,
 * and 1 gives the highest R that scores 1 (6.52 in narrowband).
 */
export function rFromMos(mos: number, band: Band): number {
  if (mos >= 4.5) return R_MAX[band];
  const MOS = Math.max(1, mos);
  const y = 15 * Math.sqrt(-903522 + 1113960 * MOS - 202500 * MOS ** 2);
  const h = Math.atan2(y, 18566 - 6750 * MOS) / 3;
  return BAND_FACTOR[band] * (20 / 3) * (8 - Math.sqrt(226) * Math.cos(h + Math.PI / 3));
}
