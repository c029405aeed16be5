// Says what a payload holds, without decoding it.
import { Format } from '../layout';
import { be8 } from '../wire';
import { readAmr } from './amr';
import { readEvs, readEvsHeaderFull } from './evs';
import { EVENT, MISMATCH, NO_DATA, SID, SPEECH, speechIn } from './frame';

const G729_SID_BYTES: u32 = 2;
const G723_SID: u32 = 2;
const OPUS_MAX_DTX_BYTES: u32 = 2;

/** The frame byte of a payload of `bytes`, of which those before `end` were captured. */
export function readPayload(format: Format, at: usize, end: usize, bytes: u32): u32 {
  switch (format) {
    case Format.AmrWbEfficient:
      return readAmr(at, end, bytes, true, false);
    case Format.AmrWbOctet:
      return readAmr(at, end, bytes, true, true);
    case Format.AmrEfficient:
      return readAmr(at, end, bytes, false, false);
    case Format.AmrOctet:
      return readAmr(at, end, bytes, false, true);
    case Format.Evs:
      return readEvs(at, end, bytes);
    case Format.EvsHeaderFull:
      return readEvsHeaderFull(at, end, bytes);
    case Format.G729:
      return bytes == G729_SID_BYTES ? SID : SPEECH;
    case Format.G723:
      // RFC 3551, 4.5.3: the two lowest bits say 6.3 kbit/s, 5.3 kbit/s or SID.
      if (at >= end) return MISMATCH;
      return (be8(at) & 3) >= G723_SID ? SID : speechIn(be8(at) & 3);
    case Format.Opus:
      return bytes <= OPUS_MAX_DTX_BYTES ? SID : SPEECH;
    case Format.ComfortNoise:
      return SID;
    case Format.Event:
      return EVENT;
  }
  return bytes <= 1 ? NO_DATA : SPEECH;
}

/** AMR in its other framing, or the same format for any other codec. */
export function otherFraming(format: Format): Format {
  return format <= Format.AmrOctet ? format ^ 1 : format;
}
