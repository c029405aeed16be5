import type { Codec } from './codec.ts';
import { requireCodec } from './lookup.ts';
import { PROFILE_CODECS, type Profile } from './profiles.ts';
import { estimate } from './sources.ts';

type Field = 'ie' | 'bpl' | 'burstExponent' | 'delayMs';

/** A user's own planning values for one mode of a codec, or for all when `modeKbps` is null. */
export interface CodecOverride {
  name: string;
  modeKbps: number | null;
  values: Partial<Pick<Codec, Field>>;
}

const SETTINGS = new Map<string, { field: Field; min: number; max: number }>([
  ['ie', { field: 'ie', min: 0, max: 95 }],
  ['bpl', { field: 'bpl', min: 0.1, max: 100 }],
  ['burst-exponent', { field: 'burstExponent', min: 0, max: 2 }],
  ['delay-ms', { field: 'delayMs', min: 0, max: 500 }],
]);

/** Reads `NAME[@KBPS]:KEY=VALUE[,KEY=VALUE…]`. A RangeError names what is wrong. */
export function parseCodecOverride(text: string): CodecOverride {
  const [, name, mode, list] = /^([^@:]+)(?:@\s*(\d+(?:\.\d+)?)\s*)?:(.+)$/.exec(text.trim()) ?? [];
  if (name === undefined || list === undefined) {
    throw new RangeError('an override looks like AMR-WB:bpl=10 or AMR@12.2:ie=5,bpl=10');
  }
  const codec = requireCodec(name, mode === undefined ? null : Number(mode));
  const values: { -readonly [Key in Field]?: Codec[Key] } = {};
  for (const pair of list.split(',')) {
    const [key = '', ...rest] = pair.split('=').map((part) => part.trim());
    const setting = SETTINGS.get(key.toLowerCase());
    if (!setting) {
      const keys = [...SETTINGS.keys()].join(', ');
      throw new RangeError(`${JSON.stringify(key)} cannot be overridden; use ${keys}`);
    }
    const value = Number(rest.join('=') || NaN);
    if (!(value >= setting.min && value <= setting.max)) {
      throw new RangeError(`${key} must be a number from ${setting.min} to ${setting.max}`);
    }
    values[setting.field] = estimate(value, 'Overridden in the configuration');
  }
  return { name: codec.name, modeKbps: mode === undefined ? null : codec.modeKbps, values };
}

/** Every mode of every codec in a profile. Where overrides overlap, the later one wins. */
export function codecTable(profile: Profile, overrides: readonly CodecOverride[] = []): Codec[] {
  return PROFILE_CODECS[profile].map((row) =>
    overrides
      .filter(
        ({ name, modeKbps }) => name === row.name && (modeKbps ?? row.modeKbps) === row.modeKbps,
      )
      .reduce((codec, { values }) => ({ ...codec, ...values }), row),
  );
}
