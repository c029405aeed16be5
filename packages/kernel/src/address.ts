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

const SLOT_BITS = 14;
const WORDS = 4;

/** The texts of recent addresses. One that is reused is made once, and compares by identity. */
export class AddressTexts {
  private readonly words = new Int32Array(WORDS << SLOT_BITS);
  private readonly texts = new Array<string | undefined>(1 << SLOT_BITS);

  of(bytes: Buffer, at: number): string {
    const { words } = this;
    const a = bytes.readInt32BE(at);
    const b = bytes.readInt32BE(at + 4);
    const c = bytes.readInt32BE(at + 8);
    const d = bytes.readInt32BE(at + 12);
    const mixed = Math.imul(a ^ c, 0x85ebca6b) + b + Math.imul(d, 0xc2b2ae35);
    const slot = Math.imul(mixed, 0x9e3779b1) >>> (32 - SLOT_BITS);
    const first = slot * WORDS;
    const isKnown =
      words[first] === a &&
      words[first + 1] === b &&
      words[first + 2] === c &&
      words[first + 3] === d;
    const known = isKnown ? this.texts[slot] : undefined;
    if (known !== undefined) return known;
    words.set([a, b, c, d], first);
    return (this.texts[slot] = formatAddress(bytes, at));
  }
}
