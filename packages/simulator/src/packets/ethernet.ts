import { withHeader } from './bytes.ts';

export interface EthernetOptions {
  /** VLAN ids, outermost first. All but the last get an 802.1ad tag. */
  vlans?: readonly number[];
  /** By default IPv4 or IPv6, as the payload's first nibble says. */
  etherType?: number;
}

/** Destination and source, from the documentation range of RFC 7042. */
const MAC_ADDRESSES = [0, 0, 0x5e, 0, 0x53, 2, 0, 0, 0x5e, 0, 0x53, 1];

export function ethernet(payload: Uint8Array, options: EthernetOptions = {}): Uint8Array {
  const { vlans = [], etherType = (payload[0] ?? 0) >> 4 === 6 ? 0x86dd : 0x0800 } = options;
  return withHeader(14 + 4 * vlans.length, payload, (view, frame) => {
    frame.set(MAC_ADDRESSES);
    vlans.forEach((id, index) => {
      view.setUint16(12 + 4 * index, index < vlans.length - 1 ? 0x88a8 : 0x8100);
      view.setUint16(14 + 4 * index, id);
    });
    view.setUint16(12 + 4 * vlans.length, etherType);
  });
}
