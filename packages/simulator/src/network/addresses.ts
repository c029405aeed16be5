export interface Socket {
  address: string;
  port: number;
}

/** Handsets take 198.18.0.1 upwards; base stations take the rest of the /15, from 198.19.128.1. */
const HANDSET_IPV4_ADDRESSES = 0x18000 - 1;
const MEDIA_GATEWAYS = 128;
const MEDIA_PORT_PAIRS = 25_000;

export function baseStationAddress(index: number, ipv6: boolean): string {
  return ipv6 ? ipv6Address(2, index) : benchmarkAddress(HANDSET_IPV4_ADDRESSES + 2 + index);
}

/** The core's end of every GTP-U tunnel. */
export function gatewayAddress(ipv6: boolean): string {
  return coreAddress(1, ipv6);
}

/** The P-CSCF. */
export function proxyAddress(ipv6: boolean): string {
  return coreAddress(10, ipv6);
}

/**
 * One line's part of every address range, so that no two calls in progress share an address or a
 * tunnel. It is handed out in rotation, to be reused as late as can be.
 */
export class AddressPool {
  private handsets = 0;
  private gateways = 0;
  private teids = 0;

  constructor(
    private readonly line: number,
    private readonly lines: number,
  ) {}

  /** Whether IPv4 has room for this line's two handsets. */
  get hasIpv4(): boolean {
    return 2 * (this.line + 1) <= HANDSET_IPV4_ADDRESSES;
  }

  handset(ipv6: boolean): string {
    const index = this.index(this.handsets++, ipv6 ? 2 ** 31 : HANDSET_IPV4_ADDRESSES);
    return ipv6 ? ipv6Address(1, index) : benchmarkAddress(1 + index);
  }

  mediaGateway(ipv6: boolean): Socket {
    const index = this.index(this.gateways++, MEDIA_GATEWAYS * MEDIA_PORT_PAIRS);
    return {
      address: coreAddress(64 + (index % MEDIA_GATEWAYS), ipv6),
      port: 10_000 + 2 * Math.floor(index / MEDIA_GATEWAYS),
    };
  }

  /** An even TEID for the voice bearer. The signalling bearer takes the next one. */
  teid(): number {
    return 0x1000 + 2 * this.index(this.teids++, 2 ** 30);
  }

  /** A range is dealt in rounds, two to each line. */
  private index(serial: number, size: number): number {
    const rounds = Math.max(1, Math.floor(size / (2 * this.lines)));
    return 2 * ((Math.floor(serial / 2) % rounds) * this.lines + this.line) + (serial % 2);
  }
}

function coreAddress(host: number, ipv6: boolean): string {
  return ipv6 ? `2001:db8::${host.toString(16)}` : `192.0.2.${host}`;
}

function benchmarkAddress(offset: number): string {
  return `198.${18 + (offset >> 16)}.${(offset >> 8) & 0xff}.${offset & 0xff}`;
}

/** The last two groups are never zero, so the text is in RFC 5952's canonical form. */
function ipv6Address(subnet: number, serial: number): string {
  const group = (value: number): string => (1 + (value % 0xffff)).toString(16);
  return `2001:db8:${subnet}::${group(Math.floor(serial / 0xffff))}:${group(serial)}`;
}
