/**
 * Classic pcap.
 *
 *   file:    magic 4 | version 4 | zone 4 | accuracy 4 | snap length 4 | link type 4
 *   record:  seconds 4 | fraction 4 | captured length 4 | wire length 4 | packet
 */
import { SOURCE_BUFFER_BYTES, SourceState } from '../layout';
import { Container, Source } from './source';

const MAGIC_MICROSECONDS: u32 = 0xa1b2c3d4;
const MAGIC_NANOSECONDS: u32 = 0xa1b23c4d;
/** Some routers write this variant, whose records have eight more bytes. */
const MAGIC_MODIFIED: u32 = 0xa1b2cd34;
const FILE_HEADER_BYTES: u32 = 24;
/** The bits above say whether frames end with their checksum. */
const LINK_TYPE_MASK: u32 = 0xffff;

function isMagic(word: u32): bool {
  return word == MAGIC_MICROSECONDS || word == MAGIC_NANOSECONDS || word == MAGIC_MODIFIED;
}

export function beginsPcap(at: usize): bool {
  return isMagic(load<u32>(at)) || isMagic(bswap<u32>(load<u32>(at)));
}

/** Returns false if the header is not all here yet. */
export function readPcapHeader(source: Source): bool {
  if (source.available < FILE_HEADER_BYTES) return false;
  source.bigEndian = !isMagic(load<u32>(source.at));
  const magic = source.read32(source.at);
  const only = source.interfaceAt(0);
  only.linkType = source.read32(source.at + 20) & LINK_TYPE_MASK;
  only.ticksPerSecond = magic == MAGIC_NANOSECONDS ? 1_000_000_000 : 1_000_000;
  source.recordHeaderBytes = magic == MAGIC_MODIFIED ? 24 : 16;
  source.packetLinkType = only.linkType;
  source.container = Container.Pcap;
  source.at += FILE_HEADER_BYTES;
  return true;
}

export function nextPcapPacket(source: Source): SourceState {
  const headerBytes = source.recordHeaderBytes;
  if (source.available < headerBytes) return source.starved();
  const at = source.at;
  const capturedBytes = source.read32(at + 8);
  if (capturedBytes > <u32>SOURCE_BUFFER_BYTES - headerBytes) return SourceState.Damaged;
  if (source.available < headerBytes + capturedBytes) return source.starved();

  const fraction = source.read32(at + 4);
  const inMicroseconds = source.interfaceAt(0).ticksPerSecond == 1_000_000;
  source.packetTimeUs =
    <i64>source.read32(at) * 1_000_000 + <i64>(inMicroseconds ? fraction : fraction / 1000);
  source.packetAt = at + headerBytes;
  source.packetBytes = capturedBytes;
  source.packetWireBytes = source.read32(at + 12);
  source.at = at + headerBytes + capturedBytes;
  return SourceState.Ready;
}
