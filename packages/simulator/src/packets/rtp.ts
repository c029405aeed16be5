import { withHeader } from './bytes.ts';

export const RTP_HEADER_BYTES = 12;
export const RTP_MARKER = 0x80;

export interface RtpOptions {
  payloadType: number;
  /** Wraps at 16 bits. */
  sequence: number;
  /** Wraps at 32 bits. */
  timestamp: number;
  ssrc: number;
  marker?: boolean;
  csrcs?: readonly number[];
}

/** An RTP packet (RFC 3550 section 5.1). */
export function rtp(payload: Uint8Array, options: RtpOptions): Uint8Array {
  const { csrcs = [] } = options;
  return withHeader(RTP_HEADER_BYTES + 4 * csrcs.length, payload, (view) => {
    view.setUint8(0, 0x80 | csrcs.length);
    view.setUint8(1, (options.marker ? RTP_MARKER : 0) | options.payloadType);
    view.setUint16(2, options.sequence);
    view.setUint32(4, options.timestamp);
    view.setUint32(8, options.ssrc);
    csrcs.forEach((csrc, index) => view.setUint32(RTP_HEADER_BYTES + 4 * index, csrc));
  });
}
