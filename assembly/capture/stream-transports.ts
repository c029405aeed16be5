// TCP and SCTP. Only connections that have shown signalling reach the host, which reassembles.
import { ADDRESS_BYTES, Counter, SignalKind } from '../layout';
import { count } from '../records';
import { be16, be32, be8 } from '../wire';
import { hashEndpoint } from './flow-index';
import { dstPortOf, packetKey, setPorts, srcPortOf } from './packet';
import { signal } from './signal';
import { beginsHep, beginsSipCall, mentionsSip, opensSipWebSocket } from './sip-text';

/** A connection that another one displaces is marked again by its next message. */
const MARK_SLOTS: u32 = 1 << 18;
const marks = heap.alloc(MARK_SLOTS * 4);

const TCP_FIN_SYN_RST: u32 = 0x07;
const SCTP_DATA: u32 = 0;
const SCTP_DATA_HEADER_BYTES: u32 = 16;

function carriesSignalling(at: usize, end: usize): bool {
  // A sum is the same in both directions.
  const hash =
    hashEndpoint(packetKey, srcPortOf(packetKey)) +
    hashEndpoint(packetKey + ADDRESS_BYTES, dstPortOf(packetKey));
  const slot = marks + ((<u32>hash) & (MARK_SLOTS - 1)) * 4;
  const tag = (<u32>(hash >> 32)) | 1;
  if (load<u32>(slot) == tag) return true;
  const shown =
    beginsSipCall(at, end) ||
    mentionsSip(at, end) ||
    beginsHep(at, end) ||
    opensSipWebSocket(at, end);
  if (shown) store<u32>(slot, tag);
  return shown;
}

/** ports 4 | sequence 4 | acknowledgement 4 | data offset 1 | flags 1 | ... */
export function readTcp(at: usize, end: usize): void {
  count(Counter.Tcp);
  if (at + 20 > end) return count(Counter.Malformed);
  const payloadAt = at + (be8(at + 12) >> 4) * 4;
  if (payloadAt < at + 20 || payloadAt > end) return count(Counter.Malformed);
  const flags = be8(at + 13);
  if (payloadAt == end && !(flags & TCP_FIN_SYN_RST)) return;
  setPorts(be16(at), be16(at + 2));
  if (carriesSignalling(payloadAt, end)) {
    signal(SignalKind.TcpSegment, payloadAt, end, be32(at + 4), flags);
  }
}

/**
 * ports 4 | tag 4 | checksum 4, then chunks padded to four bytes. A DATA chunk:
 * type 1 | flags 1 | length 2 | TSN 4 | stream 2 | stream sequence 2 | protocol 4 | data
 */
export function readSctp(at: usize, end: usize): void {
  count(Counter.Sctp);
  if (at + 12 > end) return count(Counter.Malformed);
  setPorts(be16(at), be16(at + 2));
  for (at += 12; at + 4 <= end; at += (be16(at + 2) + 3) & ~3) {
    const chunkBytes = be16(at + 2);
    if (chunkBytes < 4 || at + chunkBytes > end) return count(Counter.Malformed);
    if (be8(at) != SCTP_DATA || chunkBytes <= SCTP_DATA_HEADER_BYTES) continue;
    const dataAt = at + SCTP_DATA_HEADER_BYTES;
    if (carriesSignalling(dataAt, at + chunkBytes)) {
      signal(SignalKind.SctpChunk, dataAt, at + chunkBytes, be32(at + 4), be8(at + 1));
    }
  }
}
