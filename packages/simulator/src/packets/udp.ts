import { withHeader } from './bytes.ts';
import { ip, type IpOptions } from './ip.ts';

export interface UdpOptions {
  srcPort: number;
  dstPort: number;
}

/** The checksum needs the addresses, so the IP builders fill it in. */
export function udp(payload: Uint8Array, { srcPort, dstPort }: UdpOptions): Uint8Array {
  return withHeader(8, payload, (view, datagram) => {
    view.setUint16(0, srcPort);
    view.setUint16(2, dstPort);
    view.setUint16(4, datagram.length);
  });
}

export type Flow = UdpOptions & Omit<IpOptions, 'protocol'>;

/** UDP in IPv4 or IPv6, in one step. */
export function ipUdp(payload: Uint8Array, flow: Flow): Uint8Array {
  return ip(udp(payload, flow), flow);
}
