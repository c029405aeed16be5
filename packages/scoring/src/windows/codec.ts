import type { Codec } from '@cellmos/emodel';
import { MODE_EVS_IO } from '@cellmos/kernel';
import { CodecSource, type MediaSummary, type PayloadType } from '@cellmos/messages';
import type { StreamWindow } from '../rows.ts';
import type { ScoringSettings } from '../settings.ts';

export const USUAL_PACKET_MS = 20;

const AMR_WB_KBPS = [6.6, 8.85, 12.65, 14.25, 15.85, 18.25, 19.85, 23.05, 23.85];
/** Bit rates by the kernel's mode number. EVS's 2.8 kbit/s frames belong to its 5.9 mode. */
const MODE_KBPS = new Map([
  ['AMR', [4.75, 5.15, 5.9, 6.7, 7.4, 7.95, 10.2, 12.2]],
  ['AMR-WB', AMR_WB_KBPS],
  ['EVS', [5.9, 7.2, 8, 9.6, 13.2, 16.4, 24.4, 32, 48, 64, 96, 128]],
  ['G723', [6.3, 5.3]],
]);
const SOURCES: Partial<Record<CodecSource, StreamWindow['codecSource']>> = {
  [CodecSource.SDP]: 'sdp',
  [CodecSource.PAYLOAD_TYPE]: 'payload-type',
  [CodecSource.INFERRED]: 'inferred',
};

export type NamedCodec = Pick<StreamWindow, 'codec' | 'codecSource' | 'clockHz'>;

/** The call's SDP knows better than a probe that did not see it. */
export function nameCodec(summary: MediaSummary, declared: PayloadType | undefined): NamedCodec {
  const probeKnows = summary.codecSource === CodecSource.SDP;
  if (!probeKnows && declared?.codec && declared.clockHz > 0) {
    return { codec: declared.codec, codecSource: 'sdp', clockHz: declared.clockHz };
  }
  const codecSource = SOURCES[summary.codecSource] ?? 'unknown';
  return { codec: summary.codec || null, codecSource, clockHz: summary.clockHz };
}

/** The window's bit rate, and the planning values for it if there are any. */
export function rateCodec(
  name: string | null,
  mode: number,
  findCodec: ScoringSettings['findCodec'],
): { modeKbps: number | null; planning: Codec | undefined } {
  if (name === null) return { modeKbps: null, planning: undefined };
  const ioKbps = name === 'EVS' ? AMR_WB_KBPS[mode - MODE_EVS_IO] : undefined;
  const modeKbps = ioKbps ?? MODE_KBPS.get(name)?.[mode] ?? null;
  return { modeKbps, planning: findCodec(ioKbps === undefined ? name : 'AMR-WB', modeKbps) };
}
