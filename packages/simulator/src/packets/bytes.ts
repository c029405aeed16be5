export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A copy of `payload` behind a zeroed header, which `fill` writes. */
export function withHeader(
  headerBytes: number,
  payload: Uint8Array,
  fill: (view: DataView, packet: Uint8Array) => void,
): Uint8Array {
  const packet = new Uint8Array(headerBytes + payload.length);
  packet.set(payload, headerBytes);
  fill(viewOf(packet), packet);
  return packet;
}

/** Big-endian 32-bit words. Values wrap, so negative ones come out in two's complement. */
export function words(values: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  const view = viewOf(bytes);
  values.forEach((value, index) => view.setUint32(4 * index, value));
  return bytes;
}

/** Pads with zeros to a multiple of four bytes. */
export function padToWord(bytes: Uint8Array): Uint8Array {
  return concat([bytes, new Uint8Array(-bytes.length & 3)]);
}
