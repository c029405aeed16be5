const IPV4_MAPPED = 0xffff;

function formatIpv6(bytes: Buffer, at: number): string {
  const groups: string[] = [];
  let best = { start: 0, length: 0 };
  let run = 0;
  for (let index = 0; index < 8; index++) {
    const group = bytes.readUInt16BE(at + index * 2);
    groups.push(group.toString(16));
    run = group === 0 ? run + 1 : 0;
    if (run > best.length) best = { start: index + 1 - run, length: run };
  }
  if (best.length < 2) return groups.join(':');
  return `${groups.slice(0, best.start).join(':')}::${groups.slice(best.start + best.length).join(':')}`;
}

/** An address of 4 or 16 bytes as text: dotted for IPv4, mapped or not, and RFC 5952 for IPv6. */
export function formatAddress(bytes: Buffer, at: number, length = 16): string {
  if (length === 16) {
    const high = bytes.readInt32BE(at) | bytes.readInt32BE(at + 4);
    if (high !== 0 || bytes.readInt32BE(at + 8) !== IPV4_MAPPED) return formatIpv6(bytes, at);
    at += 12;
  }
  return `${bytes[at]}.${bytes[at + 1]}.${bytes[at + 2]}.${bytes[at + 3]}`;
}
