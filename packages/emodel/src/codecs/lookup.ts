import type { Codec } from './codec.ts';
import { PROFILE_CODECS } from './profiles.ts';

/** Every mode of every codec in the default profile; a codec's modes are in rising order. */
export const CODECS = PROFILE_CODECS.calibrated;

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

/**
 * The nearest mode of the codec with this SDP encoding name, or its usual mode when no positive
 * rate is given. Undefined for a name that is not a known speech codec. EVS in AMR-WB IO mode is
 * to be looked up as AMR-WB.
 */
export type CodecLookup = (name: string, modeKbps?: number | null) => Codec | undefined;

export function lookupIn(codecs: readonly Codec[]): CodecLookup {
  const modesByName = new Map<string, Codec[]>();
  for (const name of new Set(codecs.map((codec) => codec.name))) {
    const modes = codecs.filter((codec) => codec.name === name);
    for (const spelling of [name, ...(ALIASES[name] ?? [])]) {
      modesByName.set(spelling, modes).set(bareName(spelling), modes);
    }
  }
  return (name, modeKbps) => {
    const modes = modesByName.get(name) ?? modesByName.get(bareName(name));
    return modes && nearestMode(modes, modeKbps);
  };
}

export const findCodec = lookupIn(CODECS);

/** As `lookup`, for a name and mode that a user typed: a RangeError lists the choices. */
export function requireCodec(name: string, modeKbps?: number | null, lookup = findCodec): Codec {
  const codec = lookup(name, modeKbps);
  if (!codec) {
    const names = CODECS.filter((row) => row.usual).map((row) => row.name);
    throw new RangeError(`${JSON.stringify(name)} is not a known codec; use ${names.join(', ')}`);
  }
  if (codec.modeKbps !== null && codec.modeKbps !== (modeKbps ?? codec.modeKbps)) {
    const modes = CODECS.filter((row) => row.name === codec.name).map((row) => row.modeKbps);
    throw new RangeError(
      `${codec.name} has no mode of ${modeKbps} kbit/s; use ${modes.join(', ')}`,
    );
  }
  return codec;
}

function nearestMode(modes: Codec[], modeKbps?: number | null): Codec | undefined {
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
