// The texts by which probes and consumers name the same thing.

export function endpointKey(address: string, port: number): string {
  return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
}

export function streamIdOf(
  flow: { src: string; srcPort: number; dst: string; dstPort: number },
  ssrc: number,
): string {
  return `${endpointKey(flow.src, flow.srcPort)}>${endpointKey(flow.dst, flow.dstPort)}/${ssrc}`;
}

/** The network gives a handset an IPv4 address, or a /64 in which it picks its own. */
export function handsetKey(address: string): string {
  if (!address.includes(':')) return address;
  const prefix = /^(?:[^:]+:){4}/.exec(address)?.[0];
  if (prefix) return `${prefix}:/64`;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const zeros = Array<string>(Math.max(8 - head.length - tail.length, 0)).fill('0');
  return `${[...head, ...zeros, ...tail].slice(0, 4).join(':')}::/64`;
}
