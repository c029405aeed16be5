import { POLICIES } from '@cellmos/kernel';
import type { ProbeSettings } from '@cellmos/probe';
import { DEFAULT_SETTINGS, type ScoringSettings } from '@cellmos/scoring';
import { Option, type Command } from 'commander';
import { addCodecFlags, codecLookupOf, type CodecFlags } from './codec-flags.ts';
import { integerIn, numberIn } from './flags.ts';
import { addIdentityFlags } from './identity-flags.ts';

export type ProbeFlags = ProbeSettings;
export type ScoringFlags = Pick<
  ScoringSettings,
  'bufferPolicy' | 'bufferMs' | 'assumedLegRttMs' | 'voiceDscp'
> &
  CodecFlags;
export type PipelineFlags = ProbeFlags & ScoringFlags;

export function addProbeFlags(command: Command): Command {
  return addIdentityFlags(command)
    .option('--probe-id <id>', "the probe's name", 'local')
    .addOption(
      new Option('--position <place>', 'where the capture was taken')
        .choices(['core', 'handset'])
        .default('core'),
    );
}

export function addScoringFlags(command: Command): Command {
  const { bufferPolicy, bufferMs, assumedLegRttMs, voiceDscp } = DEFAULT_SETTINGS;
  return addCodecFlags(command)
    .addOption(
      new Option('--buffer-policy <policy>', 'the jitter buffer that scoring emulates')
        .choices(POLICIES)
        .default(bufferPolicy),
    )
    .option('--buffer-ms <ms>', 'the depth of the fixed jitter buffer', numberIn(0, 1000), bufferMs)
    .option(
      '--assumed-leg-rtt-ms <ms>',
      'round trip from the probe to one end, where RTCP does not give it',
      numberIn(0, 2000),
      assumedLegRttMs,
    )
    .option(
      '--voice-dscp <list>',
      'the DSCP values that voice may carry',
      (list) => list.split(',').map(integerIn(0, 63)),
      voiceDscp,
    );
}

export function addPipelineFlags(command: Command): Command {
  return addScoringFlags(addProbeFlags(command));
}

export function scoringSettingsOf(flags: ScoringFlags): ScoringSettings {
  const { bufferPolicy, bufferMs, assumedLegRttMs, voiceDscp } = flags;
  const findCodec = codecLookupOf(flags);
  return { ...DEFAULT_SETTINGS, findCodec, bufferPolicy, bufferMs, assumedLegRttMs, voiceDscp };
}
