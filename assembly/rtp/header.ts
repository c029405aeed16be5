/**
 * RFC 3550, 5.1:
 *
 *   V 2 bits, P 1, X 1, CC 4 | M 1, PT 7 | sequence 2 | timestamp 4 | SSRC 4 | CSRCs 4 each |
 *   [profile 2 | length in words 2 | extension] | payload | [padding, whose last byte counts it]
 */
import { be16, be32, be8 } from '../wire';

export const FIXED_HEADER_BYTES = 12;
const HAS_PADDING: u32 = 0x20;
const HAS_EXTENSION: u32 = 0x10;
const CSRC_COUNT_MASK: u32 = 0x0f;

export function sequenceOf(at: usize): u32 {
  return be16(at + 2);
}

export function timestampOf(at: usize): u32 {
  return be32(at + 4);
}

export function ssrcOf(at: usize): u32 {
  return be32(at + 8);
}

export function payloadTypeOf(at: usize): i32 {
  return be8(at + 1) & 0x7f;
}

export function hasMarker(at: usize): bool {
  return be8(at + 1) >= 0x80;
}

export function payloadStartOf(at: usize, end: usize): usize {
  const start = at + FIXED_HEADER_BYTES + (be8(at) & CSRC_COUNT_MASK) * 4;
  if (!(be8(at) & HAS_EXTENSION) || start + 4 > end) return start;
  return start + 4 + be16(start + 2) * 4;
}

/** `end` is where the captured bytes end, and `wireEnd` where the packet did. */
export function payloadEndOf(at: usize, end: usize, wireEnd: usize): usize {
  return be8(at) & HAS_PADDING && end == wireEnd ? end - be8(end - 1) : wireEnd;
}
