/** The RFC 1071 sum of the 16-bit words in a range, not yet folded. */
export function sumWords(view: DataView, start: number, end: number): number {
  let sum = 0;
  let offset = start;
  for (; offset + 1 < end; offset += 2) sum += view.getUint16(offset);
  return offset < end ? sum + (view.getUint8(offset) << 8) : sum;
}

export function checksumOf(sum: number): number {
  const once = (sum & 0xffff) + (sum >>> 16);
  return ~(once + (once >>> 16)) & 0xffff;
}

/** RFC 768: zero means "no checksum", so a computed zero is sent as all ones. */
export function udpChecksumOf(sum: number): number {
  return checksumOf(sum) || 0xffff;
}
