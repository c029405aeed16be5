/**
 * ESP with null encryption, which IMS often uses. Nothing in the packet says so, nor how long the
 * integrity check value is, so each length is tried until trailer and payload agree (RFC 5879).
 *
 *   SPI 4 | sequence 4 | payload | padding 1, 2, 3... | pad length 1 | next header 1 | ICV
 */
import { be16, be8 } from '../wire';
import { PROTOCOL_IPV4, PROTOCOL_IPV6, PROTOCOL_TCP, PROTOCOL_UDP, readIpPayload } from './ip';
import { packet } from './packet';

const HEADER_BYTES = 8;
const ICV_LENGTHS = memory.data<u8>([12, 16, 24, 32, 0]);
const ICV_LENGTH_COUNT: usize = 5;

function isPadding(at: usize, bytes: u32): bool {
  for (let index: u32 = 0; index < bytes; index++) {
    const value = be8(at + index);
    if (value != index + 1 && value != 0) return false;
  }
  return true;
}

function holds(protocol: u32, at: usize, bytes: u32): bool {
  switch (protocol) {
    case PROTOCOL_UDP:
      return bytes >= 8 && be16(at + 4) == bytes;
    case PROTOCOL_TCP: {
      // The data offset fits, and the reserved bits and the urgent pointer are clear.
      const headerBytes = (be8(at + 12) >> 4) * 4;
      return headerBytes >= 20 && headerBytes <= bytes && !(be8(at + 12) & 0x0e) && !be16(at + 18);
    }
    case PROTOCOL_IPV4:
      return bytes >= 20 && be8(at) >> 4 == 4 && be16(at + 2) == bytes;
    case PROTOCOL_IPV6:
      return bytes >= 40 && be8(at) >> 4 == 6 && be16(at + 4) + 40 == bytes;
  }
  return false;
}

/** Returns false if the payload is encrypted, or is no ESP. */
export function readEsp(at: usize, end: usize, depth: i32): bool {
  const payloadAt = at + HEADER_BYTES;
  for (let choice: usize = 0; choice < ICV_LENGTH_COUNT; choice++) {
    const trailerAt = end - be8(ICV_LENGTHS + choice) - 2;
    if (trailerAt < payloadAt + 8) continue;
    const padBytes = be8(trailerAt);
    const payloadEnd = trailerAt - padBytes;
    if (payloadEnd < payloadAt + 8 || !isPadding(payloadEnd, padBytes)) continue;
    const protocol = be8(trailerAt + 1);
    if (!holds(protocol, payloadAt, <u32>(payloadEnd - payloadAt))) continue;
    packet.sealed = true;
    readIpPayload(protocol, payloadAt, payloadEnd, depth);
    return true;
  }
  return false;
}
