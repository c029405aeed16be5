/**
 * AMR sorts a frame's bits by sensitivity. A table for each octet of the wire puts them back
 * into two words, each filled from its lowest bit:
 *
 *   spectrum:    [VAD flag] | LSF or ISF indices | [pitch gain indices]
 *   excitation:  lag indices | gain indices
 */
import { PLACES } from './generated/amr-places';

/** AMR's modes follow AMR-WB's. */
export const FIRST_NARROWBAND_LAYOUT: u32 = 9;
const LAYOUTS = 17;
const WIRE_BITS: u32 = 248;
const UNUSED: u32 = 255;
const TABLE_BYTES: u32 = 256 * 16;
/** One 64-bit load holds this many whole octets of a frame, at any bit position. */
const GROUP_OCTETS: u32 = 7;
const GROUP_BYTES = GROUP_OCTETS * TABLE_BYTES;

/** Built when a mode is first seen: 56 KiB for each, and 140 KiB at 12.2 kbit/s. */
@unmanaged
class Layout {
  tables: usize;
  end: usize;
}

const layouts = memory.data(LAYOUTS * offsetof<Layout>(), 4);

function build(layout: Layout, places: usize): void {
  let bits = WIRE_BITS;
  while (load<u8>(places + bits - 1) == UNUSED) bits--;
  const bytes = ((bits - 1) / (8 * GROUP_OCTETS) + 1) * GROUP_BYTES;
  layout.tables = heap.alloc(bytes);
  layout.end = layout.tables + bytes;
  memory.fill(layout.tables, 0, bytes);
  for (let position: u32 = 0; position < bits; position++) {
    const place = <u32>load<u8>(places + position);
    if (place == UNUSED) continue;
    for (let octet: u32 = 0; octet < 256; octet++) {
      if (!(octet & (0x80 >> (position & 7)))) continue;
      const at = layout.tables + (position >> 3) * TABLE_BYTES + octet * 16 + (place >> 3);
      store<u8>(at, (<u32>load<u8>(at)) | (1 << (place & 7)));
    }
  }
}

/** The two words of the frame that begins `position` bits after `at`. */
export function unsort(index: u32, at: usize, position: u32): v128 {
  const layout = changetype<Layout>(layouts + index * offsetof<Layout>());
  if (!layout.tables) build(layout, PLACES + index * WIRE_BITS);
  let words = i64x2.splat(0);
  at += position >> 3;
  for (let table = layout.tables; table < layout.end; table += GROUP_BYTES, at += GROUP_OCTETS) {
    const wire = bswap<u64>(load<u64>(at)) << (position & 7);
    words = v128.or(words, v128.load(table + ((<u32>(wire >> 52)) & 0xff0)));
    words = v128.or(words, v128.load(table + ((<u32>(wire >> 44)) & 0xff0), TABLE_BYTES));
    words = v128.or(words, v128.load(table + ((<u32>(wire >> 36)) & 0xff0), 2 * TABLE_BYTES));
    words = v128.or(words, v128.load(table + ((<u32>(wire >> 28)) & 0xff0), 3 * TABLE_BYTES));
    words = v128.or(words, v128.load(table + ((<u32>(wire >> 20)) & 0xff0), 4 * TABLE_BYTES));
    words = v128.or(words, v128.load(table + ((<u32>(wire >> 12)) & 0xff0), 5 * TABLE_BYTES));
    words = v128.or(words, v128.load(table + ((<u32>(wire >> 4)) & 0xff0), 6 * TABLE_BYTES));
  }
  return words;
}

export function bitsOf(word: u64, from: u32, width: u32): u32 {
  return (<u32>(word >> from)) & ((1 << width) - 1);
}
