import type { Payload } from '../engine/packet.ts';
import { amrPayload, type AmrCodec, type AmrFrame } from '../packets/amr.ts';
import { viewOf } from '../packets/bytes.ts';
import { sumWords } from '../packets/checksum.ts';
import type { SdpFormat } from '../packets/sip.ts';
import { Random } from '../random.ts';
import { checkRange } from '../range.ts';
import { WeightedChoice } from '../weighted-choice.ts';

export type CodecName = 'AMR-WB' | 'AMR' | 'EVS' | 'PCMA' | 'PCMU';

export const FRAME_US = 20_000;

/** A codec at one bit rate and in one framing. */
export interface Codec {
  name: CodecName;
  bitrateKbps: number;
  clockHz: number;
  format: SdpFormat;
  speech: Payload[];
  /** Empty for a codec without DTX. */
  sid: Payload[];
  /** Frames from a silence's first SID to its second. */
  firstSidUpdateFrames: number;
}

const PAYLOADS_PER_KIND = 32;
const EVS_SID_BYTES = 6;

/** For each name, the variants that a call picks from evenly. */
export function codecChoice(mix: Partial<Record<CodecName, number>>): WeightedChoice<Codec[]> {
  const random = new Random(0);
  const variants = new Map<string, Codec[]>([
    [
      'AMR-WB',
      [
        amr('AMR-WB', 2, 12.65, false, random),
        amr('AMR-WB', 8, 23.85, false, random),
        amr('AMR-WB', 2, 12.65, true, random),
        amr('AMR-WB', 8, 23.85, true, random),
      ],
    ],
    ['AMR', [amr('AMR', 7, 12.2, false, random), amr('AMR', 7, 12.2, true, random)]],
    ['EVS', [evs(13.2, random), evs(24.4, random)]],
    ['PCMA', [g711('PCMA', 8, random)]],
    ['PCMU', [g711('PCMU', 0, random)]],
  ]);
  const weights = new Map<Codec[], number>();
  for (const [name, weight] of Object.entries(mix)) {
    const codecs = variants.get(name);
    if (!codecs) {
      throw new RangeError(
        `"${name}" is not a codec; choose from ${[...variants.keys()].join(', ')}`,
      );
    }
    weights.set(codecs, checkRange(`the weight of ${name}`, weight, [0, 1e6]));
  }
  return new WeightedChoice(
    'codecMix',
    [...variants.values()],
    (codecs) => weights.get(codecs) ?? 0,
  );
}

function amr(
  name: AmrCodec,
  mode: number,
  bitrateKbps: number,
  octetAligned: boolean,
  random: Random,
): Codec {
  const clockHz = name === 'AMR' ? 8000 : 16_000;
  const framed = (frame: AmrFrame): Payload[] =>
    payloads(() => amrPayload({ codec: name, frames: [frame], octetAligned, random }));
  return {
    name,
    bitrateKbps,
    clockHz,
    format: {
      payloadType: (name === 'AMR' ? 102 : 104) + Number(octetAligned),
      encoding: `${name}/${clockHz}/1`,
      fmtp: `${octetAligned ? 'octet-align=1;' : ''}mode-change-capability=2;max-red=0`,
    },
    speech: framed(mode),
    sid: framed('SID'),
    firstSidUpdateFrames: 3,
  };
}

/** The compact format of TS 26.445 annex A: the bare frame, known by its size. */
function evs(bitrateKbps: number, random: Random): Codec {
  return {
    name: 'EVS',
    bitrateKbps,
    clockHz: 16_000,
    format: { payloadType: 110, encoding: 'EVS/16000', fmtp: `br=${bitrateKbps};bw=swb` },
    speech: payloads(() => random.bytes(Math.round((bitrateKbps * FRAME_US) / 8000))),
    sid: payloads(() => random.bytes(EVS_SID_BYTES)),
    firstSidUpdateFrames: 8,
  };
}

function g711(name: CodecName, payloadType: number, random: Random): Codec {
  return {
    name,
    bitrateKbps: 64,
    clockHz: 8000,
    format: { payloadType, encoding: `${name}/8000` },
    speech: payloads(() => random.bytes(160)),
    sid: [],
    firstSidUpdateFrames: 0,
  };
}

function payloads(build: () => Uint8Array): Payload[] {
  return Array.from({ length: PAYLOADS_PER_KIND }, build).map((bytes) => ({
    bytes,
    wordSum: sumWords(viewOf(bytes), 0, bytes.length),
  }));
}
