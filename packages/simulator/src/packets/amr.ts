import type { Random } from '../random.ts';

export type AmrCodec = 'AMR' | 'AMR-WB';

/** A mode number (0 to 7, or 8 for AMR-WB), or a frame without speech. */
export type AmrFrame = number | 'SID' | 'NO_DATA' | 'SPEECH_LOST';

export interface AmrOptions {
  codec: AmrCodec;
  frames: readonly AmrFrame[];
  /** Bandwidth-efficient by default, as in SDP. */
  octetAligned?: boolean;
  /** The mode request; by default 15, none. */
  cmr?: number;
  /** Clears the Q bits. */
  damaged?: boolean;
  /** Fills the frames with noise in place of zeros. */
  random?: Random;
  /** Fills them with an encoder's bits instead, each frame's from its first octet's top bit. */
  bits?: readonly Uint8Array[];
}

/** The bits in a frame, by frame type. The last entry is the SID. */
const FRAME_BITS = {
  AMR: [95, 103, 118, 134, 148, 159, 204, 244, 39],
  'AMR-WB': [132, 177, 253, 285, 317, 365, 397, 461, 477, 40],
};

/** An RFC 4867 payload (4.3 and 4.4): the mode request, an entry for each frame, then the frames. */
export function amrPayload(options: AmrOptions): Uint8Array {
  const { codec, octetAligned = false, cmr = 15, damaged = false, random, bits } = options;
  const bytes: number[] = [];
  let bitCount = 0;
  const put = (value: number, width: number): void => {
    for (let bit = width - 1; bit >= 0; bit--, bitCount++) {
      const index = bitCount >> 3;
      bytes[index] = (bytes[index] ?? 0) | (((value >> bit) & 1) << (7 - (bitCount & 7)));
    }
  };
  const endField = (): void => put(0, octetAligned ? -bitCount & 7 : 0);

  const types = options.frames.map((frame) => frameType(codec, frame));
  put(cmr, 4);
  endField();
  types.forEach((type, index) => {
    put(Number(index < types.length - 1), 1);
    put(type, 4);
    put(Number(!damaged), 1);
    endField();
  });
  types.forEach((type, index) => {
    const length = FRAME_BITS[codec][type] ?? 0;
    const given = bits?.[index];
    if (given) {
      for (let bit = 0; bit < length; bit++) put((given[bit >> 3] ?? 0) >> (7 - (bit & 7)), 1);
    } else {
      for (let left = length; left > 0; left -= 16) put(random?.uint32() ?? 0, Math.min(left, 16));
    }
    endField();
  });
  return Uint8Array.from(bytes);
}

function frameType(codec: AmrCodec, frame: AmrFrame): number {
  const sid = FRAME_BITS[codec].length - 1;
  if (frame === 'SID') return sid;
  if (frame === 'NO_DATA') return 15;
  if (frame === 'SPEECH_LOST' && codec === 'AMR-WB') return 14;
  if (typeof frame === 'number' && Number.isInteger(frame) && frame >= 0 && frame < sid)
    return frame;
  throw new RangeError(`${codec} has no frame type ${frame}`);
}
