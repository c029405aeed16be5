import { Basis, Method } from '@cellmos/assembly/priority/layout';
import type { PriorityExports } from './exports.ts';

export const PRIORITY_METHODS = ['fitted', 'paper'] as const;
export type PriorityMethod = (typeof PRIORITY_METHODS)[number];

export type PriorityBasis = 'bitstream' | 'frame-kind';

/** The parts of each stream that become AF41, AF42 and AF43. Only their ratio counts. */
export type Shares = readonly [af41: number, af42: number, af43: number];
export const DEFAULT_SHARES: Shares = [45, 30, 25];

/** By `DropClass`. */
export const CLASS_DSCP = [34, 36, 38] as const;

export interface PrioritySettings {
  method?: PriorityMethod | undefined;
  shares?: Shares | undefined;
}

export function basisName(basis: Basis): PriorityBasis {
  return basis === Basis.Bitstream ? 'bitstream' : 'frame-kind';
}

export function applySettings(call: PriorityExports, settings: PrioritySettings): void {
  const { method = 'fitted', shares = DEFAULT_SHARES } = settings;
  const [af41, af42, af43] = shares;
  const total = af41 + af42 + af43;
  if (!(Math.min(af41, af42, af43) >= 0 && total > 0 && total < Infinity)) {
    throw new RangeError(`shares must be three numbers from 0 up, not all 0: ${shares.join(', ')}`);
  }
  call.setMethod(method === 'paper' ? Method.Paper : Method.Fitted);
  call.setShares(af41 / total, af43 / total);
}
