// What a prediction starts from: plain defaults, or what was measured in a cell.
import type { CellResponse, Direction } from '@cellmos/api/contract';
import { findCodec, mouthToEarMs, requireCodec, type PredictionInputs } from '@cellmos/emodel';
import { worseDirection } from '../quality/worse-direction.ts';

export type Conditions = Required<PredictionInputs>;

export const DEFAULT_CONDITIONS: Conditions = {
  codec: requireCodec('AMR-WB'),
  lossPercent: 1,
  discardPercent: 0,
  burstRatio: 1,
  delayMs: 180,
  mobility: 'stationary',
};

const ASSUMED_BUFFER_MS = 60;

export interface CellStart {
  conditions: Conditions;
  direction: Direction;
  /** What the cell's figures do not give. */
  assumed: string[];
}

const hundredths = (value: number): number => Math.round(value * 100) / 100;

/** From the cell's worse direction. Null if neither has a measured loss. */
export function startFromCell(cell: CellResponse): CellStart | null {
  const { mobility } = cell;
  const direction = worseDirection(cell);
  const link = cell[direction];
  if (!link || link.lossPercent === null) return null;

  const [name = '', modeKbps] = cell.codecs[0]?.codec?.split(' ') ?? [];
  const seen = findCodec(name, Number(modeKbps));
  const codec = seen ?? DEFAULT_CONDITIONS.codec;
  // Two such legs, each crossed one way, take as long as one leg's round trip.
  const networkMs = link.legRttMs;
  const speechMs = (of: keyof typeof mobility): number => mobility[of][direction]?.speechMs ?? 0;
  const conditions: Conditions = {
    codec,
    lossPercent: hundredths(link.lossPercent),
    discardPercent: hundredths(link.discardPercent ?? 0),
    burstRatio: 1,
    delayMs:
      networkMs === null
        ? DEFAULT_CONDITIONS.delayMs
        : Math.round(mouthToEarMs(codec, { networkMs, bufferMs: ASSUMED_BUFFER_MS })),
    mobility:
      speechMs('moving') + speechMs('handover') > speechMs('stationary') ? 'moving' : 'stationary',
  };
  const assumed = [
    'random loss',
    ...(seen ? [] : ['the codec']),
    ...(link.discardPercent === null ? ['no discards'] : []),
    networkMs === null
      ? 'the delay, since no round trip was measured'
      : `a ${ASSUMED_BUFFER_MS} ms buffer, and a far end with the same round trip`,
  ];
  return { conditions, direction, assumed };
}
