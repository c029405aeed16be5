import { isIPv4, isIPv6 } from 'node:net';

/** The 4 or 16 bytes of an address in text. */
export function addressBytes(address: string): Uint8Array {
  if (isIPv4(address)) return new Uint8Array(address.split('.').map(Number));
  if (!isIPv6(address)) throw new RangeError(`"${address}" is not an IP address`);
  const [head = '', tail = ''] = address.split('::');
  const bytes = new Uint8Array(16);
  const tailBytes = groupBytes(tail);
  bytes.set(groupBytes(head));
  bytes.set(tailBytes, 16 - tailBytes.length);
  return bytes;
}

function groupBytes(groups: string): number[] {
  const bytes: number[] = [];
  for (const group of groups === '' ? [] : groups.split(':')) {
    const value = parseInt(group, 16);
    if (group.includes('.')) bytes.push(...addressBytes(group));
    else bytes.push(value >> 8, value & 0xff);
  }
  return bytes;
}
