/**
 * RFC 6455, 5.2:
 *
 *   FIN 1 bit, reserved 3, opcode 4 | masked 1, length 7 | [length 2 or 8] | [mask 4] | payload
 */

const FIN = 0x80;
const CONTROL = 0x08;
const MASKED = 0x80;
const LENGTH_IN_2_BYTES = 126;
const LENGTH_IN_8_BYTES = 127;
/** Text and binary, final or not; close, ping and pong. None of these bytes begins a text. */
const FIRST_BYTES = [0x01, 0x02, 0x81, 0x82, 0x88, 0x89, 0x8a];

export interface WebSocketFrame {
  length: number;
  isFinal: boolean;
  isControl: boolean;
  payload: Uint8Array;
}

export function beginsWebSocketFrame(bytes: Buffer, midMessage: boolean): boolean {
  const first = bytes.readUInt8(0);
  return FIRST_BYTES.includes(first) || (midMessage && (first & ~FIN) === 0);
}

/** Returns undefined until the whole frame is there. */
export function readWebSocketFrame(bytes: Buffer): WebSocketFrame | undefined {
  const [first = 0, second = 0] = bytes;
  const code = second & ~MASKED;
  const maskAt = code === LENGTH_IN_8_BYTES ? 10 : code === LENGTH_IN_2_BYTES ? 4 : 2;
  const payloadAt = second & MASKED ? maskAt + 4 : maskAt;
  if (bytes.length < payloadAt) return undefined;
  const payloadBytes =
    maskAt === 2 ? code : maskAt === 4 ? bytes.readUInt16BE(2) : bytes.readUInt32BE(6);
  const length = payloadAt + payloadBytes;
  if (bytes.length < length) return undefined;

  const payload = bytes.subarray(payloadAt, length);
  return {
    length,
    isFinal: (first & FIN) !== 0,
    isControl: (first & CONTROL) !== 0,
    payload:
      second & MASKED
        ? payload.map((byte, at) => byte ^ bytes.readUInt8(maskAt + (at & 3)))
        : payload,
  };
}
