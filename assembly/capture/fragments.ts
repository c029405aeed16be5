// Reassembles IPv4 and IPv6 datagrams, whatever the order of their fragments.
import { Counter } from '../layout';
import { count } from '../records';
import { FlowIndex, hashFlow, Keyed, RecordRing } from './flow-index';
import { readIpPayload } from './ip';
import { KEY_EXTRA, packet, packetKey, setPorts } from './packet';

const MAX_DATAGRAMS = 1024;
const MAX_DATAGRAM_BYTES: u32 = 65536;
const TIMEOUT_US: i64 = 10_000_000;
/** Offsets count in units of eight bytes. One bit says whether each unit has come. */
const UNIT_BYTES: u32 = 8;
const BITMAP_BYTES: u32 = MAX_DATAGRAM_BYTES / UNIT_BYTES / 8;

/** Followed by its bitmap and its bytes. */
@unmanaged
class Datagram extends Keyed {
  startUs: i64;
  units: u32;
  /** 0 until the last fragment has come. */
  totalBytes: u32;
}

const index = new FlowIndex(2 * MAX_DATAGRAMS);
const ring = new RecordRing(
  MAX_DATAGRAMS,
  offsetof<Datagram>() + BITMAP_BYTES + MAX_DATAGRAM_BYTES,
);

function bitmapOf(datagram: Datagram): usize {
  return changetype<usize>(datagram) + offsetof<Datagram>();
}

function abandon(datagram: Datagram): void {
  if (datagram.isListed) count(Counter.FragmentsAbandoned);
  index.remove(datagram);
}

function datagramOf(protocol: u32, id: u32): Datagram {
  setPorts(protocol, 0);
  store<u32>(packetKey, id, KEY_EXTRA);
  const hash = hashFlow(packetKey, id);
  const found = index.find(hash, packetKey);
  if (found) {
    const known = changetype<Datagram>(found);
    if (abs(packet.timeUs - known.startUs) < TIMEOUT_US) return known;
    abandon(known);
  }
  const datagram = changetype<Datagram>(ring.take());
  abandon(datagram);
  index.add(hash, packetKey, datagram);
  datagram.startUs = packet.timeUs;
  datagram.units = 0;
  datagram.totalBytes = 0;
  memory.fill(bitmapOf(datagram), 0, BITMAP_BYTES);
  return datagram;
}

function unitsIn(bytes: u32): u32 {
  return (bytes + UNIT_BYTES - 1) / UNIT_BYTES;
}

export function addFragment(
  protocol: u32,
  id: u32,
  offset: u32,
  isLast: bool,
  at: usize,
  end: usize,
  depth: i32,
): void {
  const endOffset = offset + <u32>(end - at);
  if (endOffset > MAX_DATAGRAM_BYTES) return count(Counter.Malformed);
  const datagram = datagramOf(protocol, id);
  const bitmap = bitmapOf(datagram);
  const bytes = bitmap + BITMAP_BYTES;
  memory.copy(bytes + offset, at, end - at);
  for (let unit = offset / UNIT_BYTES; unit < unitsIn(endOffset); unit++) {
    const seen = <u32>load<u8>(bitmap + (unit >> 3));
    const bit = (<u32>1) << (unit & 7);
    if (!(seen & bit)) datagram.units++;
    store<u8>(bitmap + (unit >> 3), seen | bit);
  }
  if (isLast) datagram.totalBytes = endOffset;
  if (!datagram.totalBytes || datagram.units != unitsIn(datagram.totalBytes)) return;
  index.remove(datagram);
  packet.reassembled = true;
  readIpPayload(protocol, bytes, bytes + datagram.totalBytes, depth + 1);
}
