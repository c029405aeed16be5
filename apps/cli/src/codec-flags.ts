import { codecTable, lookupIn, parseCodecOverride, PROFILES } from '@cellmos/emodel';
import type { CodecLookup, CodecOverride, Profile } from '@cellmos/emodel';
import { InvalidArgumentError, Option, type Command } from 'commander';

export interface CodecFlags {
  profile?: Profile;
  codecOverride?: CodecOverride[];
}

const DEFAULT_PROFILE: Profile = 'calibrated';

/** A variable cannot be repeated as a flag can, so one value may hold several, split by `;`. */
function addOverrides(text: string, earlier?: CodecOverride[]): CodecOverride[] {
  try {
    const parts = text.split(';').filter((part) => part.trim() !== '');
    return [...(earlier ?? []), ...parts.map(parseCodecOverride)];
  } catch (error) {
    throw error instanceof RangeError ? new InvalidArgumentError(error.message) : error;
  }
}

export function addCodecFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--profile <name>', 'codec values with or without those fitted to PESQ')
        .choices(PROFILES)
        .default(DEFAULT_PROFILE),
    )
    .option(
      '--codec-override <values>',
      'your own ie, bpl, burst-exponent or delay-ms, as AMR@12.2:ie=5,bpl=10; repeatable',
      addOverrides,
    );
}

export function codecLookupOf({
  profile = DEFAULT_PROFILE,
  codecOverride,
}: CodecFlags): CodecLookup {
  return lookupIn(codecTable(profile, codecOverride));
}
