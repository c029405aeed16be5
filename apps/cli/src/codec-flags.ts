import { findCodec } from '@cellmos/emodel';
import type { Command } from 'commander';

export type CodecFlags = object;

export function addCodecFlags(command: Command): Command {
  return command;
}

export function codecLookupOf(_flags: CodecFlags): typeof findCodec {
  return findCodec;
}
