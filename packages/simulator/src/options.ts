import type { CodecName } from './call/codecs.ts';
import type { Fault } from './network/faults.ts';
import { checkRange } from './range.ts';

/** A share runs from 0 to 1. */
export interface Settings {
  seed: number;
  /** Unix time. */
  startUs: number;
  /** Whether to keep every call and stream for `truth()`, in memory that grows with the run. */
  collectTruth: boolean;
  faults: readonly Fault[];

  sites: number;
  nrShare: number;
  /** Whether packets are in GTP-U, or plain IP. */
  tunnel: boolean;
  /** Whether the tunnels run over IPv6. */
  ipv6Transport: boolean;
  /** The mean radio loss of a healthy cell. */
  backgroundLossPercent: number;
  /** Loss from the fixed network, before the probe. */
  upstreamLossPercent: number;
  /** 0 turns DRX off. */
  drxCycleMs: number;

  /** Calls that are ringing or in progress. When one ends, another begins. */
  concurrentCalls: number;
  meanCallS: number;
  /** How many calls begin in a cell, against 1 for a cell that is not listed. */
  cellWeights: Readonly<Record<string, number>>;
  /** Relative weights. */
  codecMix: Readonly<Partial<Record<CodecName, number>>>;
  dtx: boolean;
  ipv6Share: number;
  mobileToMobileShare: number;
  /** Mobile-to-mobile calls whose media goes from handset to handset, with no relay. */
  directMediaShare: number;
  /** Calls with RTCP. */
  rtcpShare: number;
  failedSetupShare: number;
  dropShare: number;
  /** Calls that end with no BYE. */
  missingByeShare: number;

  /** Handsets that move. */
  movingShare: number;
  /** A moving handset's mean time in a cell. */
  meanDwellS: number;
  /** Moving handsets that send UPDATE after each move. The others move once, and send nothing. */
  updateShare: number;
}

export type SimulationOptions = Partial<Settings>;

const DEFAULTS: Settings = {
  seed: 1,
  startUs: Date.UTC(2025, 0, 6, 9) * 1000,
  collectTruth: true,
  faults: [],
  sites: 4,
  nrShare: 0.25,
  tunnel: true,
  ipv6Transport: false,
  backgroundLossPercent: 0.2,
  upstreamLossPercent: 0.02,
  drxCycleMs: 40,
  concurrentCalls: 20,
  meanCallS: 60,
  cellWeights: {},
  codecMix: { 'AMR-WB': 70, EVS: 13, AMR: 12, PCMA: 4, PCMU: 1 },
  dtx: true,
  ipv6Share: 0.5,
  mobileToMobileShare: 0.25,
  directMediaShare: 0,
  rtcpShare: 1,
  failedSetupShare: 0.03,
  dropShare: 0.005,
  missingByeShare: 0,
  movingShare: 0.25,
  meanDwellS: 25,
  updateShare: 0.8,
};

const RANGES: Record<string, [min: number, max: number]> = {
  seed: [0, Number.MAX_SAFE_INTEGER],
  startUs: [0, 4e15],
  sites: [1, 30_000],
  backgroundLossPercent: [0, 100],
  upstreamLossPercent: [0, 100],
  drxCycleMs: [0, 320],
  concurrentCalls: [1, 100_000],
  meanCallS: [1, 86_400],
  meanDwellS: [4, 86_400],
};
const WHOLE = ['seed', 'startUs', 'sites', 'concurrentCalls'];

export function settle(options: SimulationOptions): Settings {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!(name in DEFAULTS)) throw new RangeError(`a simulation has no option "${name}"`);
    const range = name.endsWith('Share') ? ([0, 1] as const) : RANGES[name];
    if (range) checkRange(name, value, range);
    if (WHOLE.includes(name) && !Number.isInteger(value)) {
      throw new RangeError(`${name} must be a whole number, not ${String(value)}`);
    }
  }
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}
