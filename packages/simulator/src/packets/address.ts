import { isIPv4, isIPv6 } from 'node:net';

/** The 4 or 16 bytes of an address in text. */
export function addressBytes(address: string): Uint8Array {
  if (isIPv4(address)) return Uint8Array.from(address.split('.'), Number);
  if (!isIPv6(address)) throw new RangeError(`"${address}" is not an IP address`);
  const [head = '', tail = ''] = address.split('::');
  const bytes = new Uint8Array(16);
  const tailBytes = groupBytes(tail);
  bytes.set(groupBytes(head));
  bytes.set(tailBytes, 16 - tailBytes.length);
  return bytes;
}

function groupBytes(groups: string): number[] {
  if (groups === '') return [];
  return groups.split(':').flatMap((group) => {
    if (group.includes('.')) return [...addressBytes(group)];
    const value = parseInt(group, 16);
    return [value >> 8, value & 0xff];
  });
}
