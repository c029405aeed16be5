/**
 * HEP3. Both lengths include their own header.
 *
 *   "HEP3" | length 2 | chunks: vendor 2 | type 2 | length 2 | value
 */
import { inflateSync } from 'node:zlib';
import { formatAddress } from '@cellmos/kernel';
import type { Passage } from '../sip/message.ts';
import { MAX_MESSAGE_BYTES } from '../transport/framer.ts';

const HEADER_BYTES = 6;
const CHUNK = {
  srcIpv4: 3,
  dstIpv4: 4,
  srcIpv6: 5,
  dstIpv6: 6,
  srcPort: 7,
  dstPort: 8,
  seconds: 9,
  microseconds: 10,
  protocol: 11,
  password: 14,
  payload: 15,
  compressedPayload: 16,
};

export const HEP_SIP = 1;
export const HEP_RTCP = 5;

export interface HepPacket extends Passage {
  protocol: number;
  password: Buffer;
  /** Empty in a keep-alive. */
  payload: Buffer;
}

export function isHep(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'HEP3';
}

function readChunks(bytes: Buffer): Map<number, Buffer> | undefined {
  if (bytes.length < HEADER_BYTES || !isHep(bytes)) return undefined;
  const end = bytes.readUInt16BE(4);
  if (end > bytes.length) return undefined;
  const chunks = new Map<number, Buffer>();
  for (let at = HEADER_BYTES; at + HEADER_BYTES <= end; at += bytes.readUInt16BE(at + 4)) {
    const chunkEnd = at + bytes.readUInt16BE(at + 4);
    if (chunkEnd < at + HEADER_BYTES || chunkEnd > end) return undefined;
    if (bytes.readUInt16BE(at) !== 0) continue;
    chunks.set(bytes.readUInt16BE(at + 2), bytes.subarray(at + HEADER_BYTES, chunkEnd));
  }
  return chunks;
}

function payloadOf(chunks: Map<number, Buffer>): Buffer | undefined {
  const compressed = chunks.get(CHUNK.compressedPayload);
  if (!compressed) return chunks.get(CHUNK.payload) ?? Buffer.alloc(0);
  try {
    return inflateSync(compressed, { maxOutputLength: MAX_MESSAGE_BYTES });
  } catch {
    return undefined;
  }
}

/** Undefined if it is malformed. `arrivalUs` stands in for a missing time. */
export function parseHep(bytes: Buffer, arrivalUs: number): HepPacket | undefined {
  const chunks = readChunks(bytes);
  const payload = chunks && payloadOf(chunks);
  if (!chunks || !payload) return undefined;
  const number = (type: number): number => {
    const value = chunks.get(type);
    return value && value.length >= 1 && value.length <= 4 ? value.readUIntBE(0, value.length) : 0;
  };
  const address = (ipv4: number, ipv6: number): string => {
    const value = chunks.get(ipv4) ?? chunks.get(ipv6);
    return value?.length === 4 || value?.length === 16 ? formatAddress(value, 0, value.length) : '';
  };
  const seconds = number(CHUNK.seconds);
  return {
    src: address(CHUNK.srcIpv4, CHUNK.srcIpv6),
    dst: address(CHUNK.dstIpv4, CHUNK.dstIpv6),
    srcPort: number(CHUNK.srcPort),
    dstPort: number(CHUNK.dstPort),
    tunnel: undefined,
    timeUs: seconds ? seconds * 1e6 + (number(CHUNK.microseconds) % 1e6) : arrivalUs,
    protocol: number(CHUNK.protocol),
    password: chunks.get(CHUNK.password) ?? Buffer.alloc(0),
    payload,
  };
}
