import type { Codec } from './codec.ts';
import { G_SERIES_CODECS } from './g-series.ts';
import { INTERNET_CODECS } from './internet.ts';
import { MOBILE_CODECS } from './mobile.ts';

/** Every mode of every codec; a codec's modes are in rising order. */
export const CODECS: readonly Codec[] = [...MOBILE_CODECS, ...G_SERIES_CODECS, ...INTERNET_CODECS];

const ALIASES: Record<string, string[]> = {
  PCMU: ['G711', 'G711U'],
  PCMA: ['G711A'],
  G723: ['G7231'],
  'G726-16': ['AAL2-G726-16'],
  'G726-24': ['AAL2-G726-24'],
  'G726-32': ['AAL2-G726-32', 'G726', 'G721'],
  'G726-40': ['AAL2-G726-40'],
  G729: ['G729A', 'G729B', 'G729AB'],
  GSM: ['GSM-FR'],
  'GSM-HR-08': ['GSM-HR'],
  AMR: ['AMR-NB'],
  'AMR-WB': ['G7222'],
};

const VOLTE_CODECS = new Set(['AMR', 'AMR-WB', 'EVS']);

/** Drops case and punctuation, so that "G.723.1" and "amr_wb" are found. */
function bareName(name: string): string {
  return name.toUpperCase().replace(/[\s._-]/g, '');
}

const MODES_BY_NAME = new Map<string, Codec[]>();
for (const name of new Set(CODECS.map((codec) => codec.name))) {
  const modes = CODECS.filter((codec) => codec.name === name);
  for (const spelling of [name, ...(ALIASES[name] ?? [])]) {
    MODES_BY_NAME.set(spelling, modes).set(bareName(spelling), modes);
  }
}

/**
 * The nearest mode of the codec with this SDP encoding name, or its usual mode when no positive
 * rate is given. Undefined for a name that is not a known speech codec. EVS in AMR-WB IO mode is
 * to be looked up as AMR-WB.
 */
export function findCodec(name: string, modeKbps?: number | null): Codec | undefined {
  const modes = MODES_BY_NAME.get(name) ?? MODES_BY_NAME.get(bareName(name));
  if (!modes) return undefined;
  if (!modeKbps || modeKbps < 0) return modes.find((mode) => mode.usual);

  let nearest = modes[0];
  let leastGapKbps = Infinity;
  for (const mode of modes) {
    const gapKbps = Math.abs((mode.modeKbps ?? modeKbps) - modeKbps);
    if (gapKbps > leastGapKbps) break;
    nearest = mode;
    leastGapKbps = gapKbps;
  }
  return nearest;
}

/** The access that a codec implies (Kim, Baek and Cho, table 1, with EVS added). */
export function accessOfCodec(name: string): 'voip' | 'volte' {
  return VOLTE_CODECS.has(findCodec(name)?.name ?? '') ? 'volte' : 'voip';
}
