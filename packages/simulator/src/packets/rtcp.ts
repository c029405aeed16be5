import { concat, padToWord, withHeader, words } from './bytes.ts';

const SENDER_REPORT = 200;
const RECEIVER_REPORT = 201;
const SOURCE_DESCRIPTION = 202;
const CNAME = 1;
const NTP_EPOCH_OFFSET_S = 2_208_988_800;

/** A reception report (RFC 3550 section 6.4.1), in wire units. What is left out is zero. */
export interface ReportBlock {
  ssrc: number;
  /** In 256ths. */
  fractionLost?: number;
  /** May be negative. */
  cumulativeLost?: number;
  highestSequence?: number;
  jitterTicks?: number;
  /** See `ntpMiddle`. */
  lsr?: number;
  /** In 65536ths of a second. */
  dlsr?: number;
}

export interface ReceiverReportOptions {
  ssrc: number;
  blocks?: readonly ReportBlock[];
}

export interface SenderReportOptions extends ReceiverReportOptions {
  /** The sender's clock, in Unix microseconds. */
  timeUs: number;
  rtpTimestamp?: number;
  packets?: number;
  octets?: number;
}

export function rtcpSenderReport(options: SenderReportOptions): Uint8Array {
  const { ssrc, timeUs, rtpTimestamp = 0, packets = 0, octets = 0, blocks = [] } = options;
  const sender = [ssrc, ...ntp(timeUs), rtpTimestamp, packets, octets];
  return rtcp(SENDER_REPORT, blocks.length, words([...sender, ...blocks.flatMap(blockWords)]));
}

export function rtcpReceiverReport({ ssrc, blocks = [] }: ReceiverReportOptions): Uint8Array {
  return rtcp(RECEIVER_REPORT, blocks.length, words([ssrc, ...blocks.flatMap(blockWords)]));
}

/** The SDES packet that follows the report in a compound packet. */
export function rtcpCname(ssrc: number, cname: string): Uint8Array {
  const text = new TextEncoder().encode(cname);
  const chunk = concat([words([ssrc]), Uint8Array.of(CNAME, text.length), text, Uint8Array.of(0)]);
  return rtcp(SOURCE_DESCRIPTION, 1, padToWord(chunk));
}

/** The LSR that echoes a sender report made at `timeUs`. */
export function ntpMiddle(timeUs: number): number {
  const [seconds, fraction] = ntp(timeUs);
  return ((seconds << 16) | (fraction >>> 16)) >>> 0;
}

function ntp(timeUs: number): [seconds: number, fraction: number] {
  const seconds = Math.floor(timeUs / 1e6);
  return [seconds + NTP_EPOCH_OFFSET_S, Math.floor(((timeUs - seconds * 1e6) / 1e6) * 2 ** 32)];
}

function blockWords(block: ReportBlock): number[] {
  const { fractionLost = 0, cumulativeLost = 0, highestSequence = 0 } = block;
  const { jitterTicks = 0, lsr = 0, dlsr = 0 } = block;
  const loss = (fractionLost << 24) | (cumulativeLost & 0xffffff);
  return [block.ssrc, loss, highestSequence, jitterTicks, lsr, dlsr];
}

function rtcp(type: number, count: number, body: Uint8Array): Uint8Array {
  return withHeader(4, body, (view) => {
    view.setUint8(0, 0x80 | count);
    view.setUint8(1, type);
    view.setUint16(2, body.length / 4);
  });
}
