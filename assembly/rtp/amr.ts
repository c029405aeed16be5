/**
 * AMR and AMR-WB, RFC 4867. F says that another entry follows.
 *
 *   bandwidth-efficient:  CMR 4 bits | each: F 1, FT 4, Q 1 | all speech bits | padding
 *   octet-aligned:        CMR 4, 0000 | each: F 1, FT 4, Q 1, 00 | each frame, padded
 */
import { be16 } from '../wire';
import { combine, MISMATCH, NO_DATA, SID, speechIn } from './frame';

/** Speech bits by frame type; -1 for a type that is not defined. */
const AMR_BITS = memory.data<i16>([
  95, 103, 118, 134, 148, 159, 204, 244, 39, -1, -1, -1, -1, -1, -1, 0,
]);
const AMR_WB_BITS = memory.data<i16>([
  132, 177, 253, 285, 317, 365, 397, 461, 477, 40, -1, -1, -1, -1, 0, 0,
]);
const AMR_SID: u32 = 8;
export const AMR_WB_SID: u32 = 9;
const ENTRY_BITS: u32 = 6;
const ENTRY_HAS_NEXT: u32 = 0x20;

export function amrFrameBits(wideband: bool, frameType: u32): i32 {
  return load<i16>((wideband ? AMR_WB_BITS : AMR_BITS) + frameType * 2);
}

/** The frame byte of a payload of `bytes`, of which those before `end` were captured. */
export function readAmr(at: usize, end: usize, bytes: u32, wideband: bool, octets: bool): u32 {
  const sidType = wideband ? AMR_WB_SID : AMR_SID;
  let frame = NO_DATA;
  let position: u32 = octets ? 8 : 4;
  let speechBits: u32 = 0;
  let entry: u32;
  do {
    if (at + ((position + ENTRY_BITS + 7) >> 3) > end) return MISMATCH;
    entry = (be16(at + (position >> 3)) >> (16 - ENTRY_BITS - (position & 7))) & 0x3f;
    position += octets ? 8 : ENTRY_BITS;
    const frameType = (entry >> 1) & 0x0f;
    const bits = amrFrameBits(wideband, frameType);
    if (bits < 0) return MISMATCH;
    speechBits += octets ? (bits + 7) & ~7 : bits;
    if (frameType <= sidType)
      frame = combine(frame, frameType == sidType ? SID : speechIn(frameType));
  } while (entry & ENTRY_HAS_NEXT);
  return (position + speechBits + 7) >> 3 == bytes ? frame : MISMATCH;
}
