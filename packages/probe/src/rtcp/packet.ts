/**
 * A compound RTCP packet (RFC 3550, 6.4; RFC 3611, 4.7).
 *
 *   each part:     V 2 bits, P 1, count 5 | type 1 | length in words less one 2 | SSRC 4
 *   sender info:   NTP time 8 | RTP time 4 | packets 4 | octets 4
 *   report block:  SSRC 4 | fraction lost 1 | cumulative lost 3 | highest sequence 4 |
 *                  jitter 4 | LSR 4 | DLSR 4
 *   XR block:      type 1 | reserved 1 | length in words 2 | SSRC 4 | loss 1 | discards 1 | ...
 */

const SENDER_REPORT = 200;
const RECEIVER_REPORT = 201;
const EXTENDED_REPORT = 207;
const COUNT_MASK = 0x1f;
const BLOCK_BYTES = 24;
const VOIP_METRICS = 7;
const VOIP_METRICS_BYTES = 36;

export interface ReportBlock {
  ssrc: number;
  /** From 0 to 1, since the report before. */
  fractionLost: number;
  cumulativeLost: number;
  highestSeq: number;
  jitterTicks: number;
  lsr: number;
  /** In 1/65536 s. */
  dlsr: number;
}

/** The rates are from 0 to 1, since reception began. */
export interface VoipMetrics {
  ssrc: number;
  lossRate: number;
  discardRate: number;
}

export interface Rtcp {
  /** `lsr` is the middle of the NTP time, by which a receiver refers to this report. */
  senders: { ssrc: number; lsr: number }[];
  blocks: ReportBlock[];
  metrics: VoipMetrics[];
}

export function signed24(value: number): number {
  return (value << 8) >> 8;
}

function readBlocks(bytes: Buffer, at: number, end: number, count: number, into: Rtcp): void {
  for (; count > 0 && at + BLOCK_BYTES <= end; count--, at += BLOCK_BYTES) {
    into.blocks.push({
      ssrc: bytes.readUInt32BE(at),
      fractionLost: bytes.readUInt8(at + 4) / 256,
      cumulativeLost: signed24(bytes.readUInt32BE(at + 4)),
      highestSeq: bytes.readUInt32BE(at + 8),
      jitterTicks: bytes.readUInt32BE(at + 12),
      lsr: bytes.readUInt32BE(at + 16),
      dlsr: bytes.readUInt32BE(at + 20),
    });
  }
}

function readExtended(bytes: Buffer, at: number, end: number, into: Rtcp): void {
  for (; at + VOIP_METRICS_BYTES <= end; at += 4 + bytes.readUInt16BE(at + 2) * 4) {
    if (bytes[at] !== VOIP_METRICS) continue;
    into.metrics.push({
      ssrc: bytes.readUInt32BE(at + 4),
      lossRate: bytes.readUInt8(at + 8) / 256,
      discardRate: bytes.readUInt8(at + 9) / 256,
    });
  }
}

/** Reads as far as the parts are sound. Under SRTCP the blocks are noise, and match no stream. */
export function parseRtcp(bytes: Buffer): Rtcp {
  const rtcp: Rtcp = { senders: [], blocks: [], metrics: [] };
  for (let at = 0, end; at + 8 <= bytes.length && bytes.readUInt8(at) >> 6 === 2; at = end) {
    end = at + 4 + bytes.readUInt16BE(at + 2) * 4;
    if (end > bytes.length) break;
    const count = bytes.readUInt8(at) & COUNT_MASK;
    const type = bytes[at + 1];
    if (type === SENDER_REPORT && at + 28 <= end) {
      rtcp.senders.push({ ssrc: bytes.readUInt32BE(at + 4), lsr: bytes.readUInt32BE(at + 10) });
      readBlocks(bytes, at + 28, end, count, rtcp);
    } else if (type === RECEIVER_REPORT) {
      readBlocks(bytes, at + 8, end, count, rtcp);
    } else if (type === EXTENDED_REPORT) {
      readExtended(bytes, at + 8, end, rtcp);
    }
  }
  return rtcp;
}
