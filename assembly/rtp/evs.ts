/**
 * EVS, TS 26.445 annex A. A compact payload is known by its size alone. Any other is header-full:
 *
 *   [CMR: 1, type 3 bits, request 4] | each: 0, F 1, IO 1, Q 1, index 4 | each frame, padded
 */
import { MODE_EVS_IO } from '../layout';
import { be8 } from '../wire';
import { AMR_WB_SID, amrFrameBits } from './amr';
import { combine, MISMATCH, NO_DATA, SID, speechIn } from './frame';

/** Octets by index: 2.8 to 128 kbit/s, the SID, one reserved, speech lost, no data. */
const PRIMARY_BYTES = memory.data<i16>([
  7, 18, 20, 24, 33, 41, 61, 80, 120, 160, 240, 320, 6, -1, 0, 0,
]);
const COMPACT_IO_BYTES = memory.data<u8>([17, 23, 32, 36, 40, 46, 50, 58, 60]);
const PRIMARY_SID: u32 = 12;
const IS_CMR: u32 = 0x80;
const HAS_NEXT: u32 = 0x40;
const IS_IO: u32 = 0x20;
/** A sender pads a header-full payload until its size is no compact one. */
const MAX_PADDING_BYTES: u32 = 2;

function frameOf(index: u32, io: bool): u32 {
  const sid = io ? AMR_WB_SID : PRIMARY_SID;
  if (index >= sid) return index == sid ? SID : NO_DATA;
  return speechIn(io ? MODE_EVS_IO + index : index);
}

export function readEvsHeaderFull(at: usize, end: usize, bytes: u32): u32 {
  let entryAt = at < end && be8(at) & IS_CMR ? at + 1 : at;
  let frame = NO_DATA;
  let speechBytes: u32 = 0;
  let entry: u32;
  do {
    if (entryAt >= end) return MISMATCH;
    entry = be8(entryAt++);
    const index = entry & 0x0f;
    const io = (entry & IS_IO) != 0;
    const size = io ? amrFrameBits(true, index) : <i32>load<i16>(PRIMARY_BYTES + index * 2) * 8;
    if (entry & IS_CMR || size < 0) return MISMATCH;
    speechBytes += (size + 7) >> 3;
    frame = combine(frame, frameOf(index, io));
  } while (entry & HAS_NEXT);
  return bytes - (<u32>(entryAt - at) + speechBytes) <= MAX_PADDING_BYTES ? frame : MISMATCH;
}

export function readEvs(at: usize, end: usize, bytes: u32): u32 {
  // Seven octets are 2.8 kbit/s if the first bit is clear, or else a header-full AMR-WB IO SID.
  if (bytes == 7 && at < end && be8(at) & IS_CMR) return readEvsHeaderFull(at, end, bytes);
  for (let index: u32 = 0; index <= PRIMARY_SID; index++) {
    if (<u32>load<i16>(PRIMARY_BYTES + index * 2) == bytes) return frameOf(index, false);
  }
  for (let index: u32 = 0; index < AMR_WB_SID; index++) {
    if (be8(COMPACT_IO_BYTES + index) == bytes) return frameOf(index, true);
  }
  return readEvsHeaderFull(at, end, bytes);
}
