/**
 * pcapng. Every block is: type 4 | length 4 | body | length 4.
 *
 *   section:    byte-order magic 4 | ...
 *   interface:  link type 2 | reserved 2 | snap length 4 | options
 *   packet:     interface 4 | time high 4 | time low 4 | captured length 4 | wire length 4 | data
 *   statistics: interface 4 | time 8 | options
 *   option:     code 2 | length 2 | value, padded to four bytes
 */
import { Counter, SOURCE_BUFFER_BYTES, SourceState } from '../layout';
import { count, counterRecord, get, put } from '../records';
import { MAX_INTERFACES, Source } from './source';

const BLOCK_SECTION: u32 = 0x0a0d0d0a;
const BLOCK_INTERFACE: u32 = 1;
const BLOCK_OBSOLETE_PACKET: u32 = 2;
const BLOCK_SIMPLE_PACKET: u32 = 3;
const BLOCK_STATISTICS: u32 = 5;
const BLOCK_PACKET: u32 = 6;
const BYTE_ORDER_MAGIC: u32 = 0x1a2b3c4d;
const MIN_BLOCK_BYTES: u32 = 12;
const PACKET_BLOCK_OVERHEAD: u32 = 32;

const OPTION_TIME_RESOLUTION: u32 = 9;
const OPTION_TIME_OFFSET: u32 = 14;
const OPTION_INTERFACE_DROPS: u32 = 5;
const RESOLUTION_IS_BINARY: u32 = 0x80;
/** The host holds times as doubles, which are exact up to here: the year 2255. */
const MAX_TIME_US: u64 = 1 << 53;

export function beginsPcapng(at: usize): bool {
  return load<u32>(at) == BLOCK_SECTION;
}

/** The value of an option of the given size, or 0. */
function findOption(source: Source, at: usize, end: usize, code: u32, bytes: u32): usize {
  while (at + 4 + bytes <= end) {
    const length = source.read16(at + 2);
    if (source.read16(at) == code && length == bytes) return at + 4;
    at += 4 + ((length + 3) & ~3);
  }
  return 0;
}

function ticksPerSecond(resolution: u32): u64 {
  if (resolution & RESOLUTION_IS_BINARY) return (<u64>1) << min<u32>(resolution & 0x7f, 63);
  let ticks: u64 = 1;
  for (let digits = min<u32>(resolution, 19); digits > 0; digits--) ticks *= 10;
  return ticks;
}

function readInterface(source: Source, at: usize, end: usize): void {
  if (source.interfaceCount == MAX_INTERFACES) return;
  const added = source.interfaceAt(source.interfaceCount++);
  const resolution = findOption(source, at + 16, end, OPTION_TIME_RESOLUTION, 1);
  const offset = findOption(source, at + 16, end, OPTION_TIME_OFFSET, 8);
  added.linkType = source.read16(at + 8);
  added.ticksPerSecond = resolution ? ticksPerSecond(load<u8>(resolution)) : 1_000_000;
  added.offsetUs = offset ? <i64>source.read64(offset) * 1_000_000 : 0;
}

function readStatistics(source: Source, at: usize, end: usize): void {
  const drops = findOption(source, at + 20, end, OPTION_INTERFACE_DROPS, 8);
  if (!drops) return;
  const total = get(counterRecord, Counter.CaptureDrops) + <f64>source.read64(drops);
  put(counterRecord, Counter.CaptureDrops, total);
}

function toMicroseconds(ticks: u64, perSecond: u64): i64 {
  if (perSecond == 1_000_000) return ticks;
  const fractionUs = (<f64>(ticks % perSecond) * 1e6) / <f64>perSecond;
  return (ticks / perSecond) * 1_000_000 + <u64>fractionUs;
}

function readPacket(source: Source, at: usize, blockBytes: u32, index: u32): bool {
  if (blockBytes < PACKET_BLOCK_OVERHEAD || index >= source.interfaceCount) return false;
  const capturedBytes = source.read32(at + 20);
  if (capturedBytes > blockBytes - PACKET_BLOCK_OVERHEAD) return false;
  const from = source.interfaceAt(index);
  const ticks = ((<u64>source.read32(at + 12)) << 32) | source.read32(at + 16);
  const timeUs = toMicroseconds(ticks, from.ticksPerSecond) + from.offsetUs;
  if (<u64>timeUs >= MAX_TIME_US) return false;
  source.packetTimeUs = timeUs;
  source.packetLinkType = from.linkType;
  source.packetAt = at + 28;
  source.packetBytes = capturedBytes;
  source.packetWireBytes = source.read32(at + 24);
  return true;
}

export function nextPcapngPacket(source: Source): SourceState {
  while (true) {
    const skipped = min(source.skipBytes, source.available);
    source.at += skipped;
    source.skipBytes -= skipped;
    if (source.available < MIN_BLOCK_BYTES) return source.starved();

    const at = source.at;
    if (beginsPcapng(at)) {
      source.bigEndian = load<u32>(at + 8) != BYTE_ORDER_MAGIC;
      if (source.read32(at + 8) != BYTE_ORDER_MAGIC) return SourceState.Damaged;
      source.interfaceCount = 0;
    }
    const type = source.read32(at);
    const blockBytes = source.read32(at + 4);
    if (blockBytes < MIN_BLOCK_BYTES || blockBytes & 3) return SourceState.Damaged;

    const isPacket = type == BLOCK_PACKET || type == BLOCK_OBSOLETE_PACKET;
    if (!isPacket && type != BLOCK_INTERFACE && type != BLOCK_STATISTICS) {
      // A simple packet block has no time, so nothing can be measured from it.
      if (type == BLOCK_SIMPLE_PACKET) count(Counter.Malformed);
      source.skipBytes = blockBytes;
      continue;
    }
    if (blockBytes > <u32>SOURCE_BUFFER_BYTES) return SourceState.Damaged;
    if (source.available < blockBytes) return source.starved();
    source.at = at + blockBytes;

    if (isPacket) {
      const index = type == BLOCK_PACKET ? source.read32(at + 8) : source.read16(at + 8);
      if (readPacket(source, at, blockBytes, index)) return SourceState.Ready;
      count(Counter.Malformed);
    } else if (type == BLOCK_INTERFACE) readInterface(source, at, source.at - 4);
    else readStatistics(source, at, source.at - 4);
  }
}
