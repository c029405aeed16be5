/**
 * GTPv2-C (TS 29.274), as far as it says where a handset is.
 *
 *   header:  flags 1 | type 1 | length 2 | [TEID 4] | sequence 3 | spare 1
 *   IE:      type 1 | length 2 | instance 1 | value
 */
import { formatAddress } from '@cellmos/kernel';
import { handsetKey } from '@cellmos/messages';
import { cellName } from '../cell-name.ts';

const HAS_PIGGYBACK = 0x10;
const HAS_TEID = 0x08;
const IE = { address: 79, location: 86, endpoint: 87, bearer: 93 };
/** The sizes of the location's parts that precede the ECGI: CGI, SAI, RAI and TAI. */
const LOCATION_PART_BYTES = [7, 7, 7, 5];
const HAS_ECGI = 0x10;
const ECI_MASK = 0x0fffffff;
const ENDPOINT_HAS_IPV4 = 0x80;
const ENDPOINT_HAS_IPV6 = 0x40;
const INTERFACE_MASK = 0x3f;
const INTERFACE_ENODEB_S1U = 0;
const PDN_HAS_IPV4 = 1;
const PDN_HAS_IPV6 = 2;

export interface GtpMessage {
  /** The receiver's name for the session, or 0 before it has one. */
  teid: number;
  /** The sender's own name for it. */
  senderTeid?: number;
  handsets: string[];
  cell?: string;
  baseStation?: string;
}

/** A PLMN is three bytes of nibbles: MCC2 MCC1, MNC3 MCC3, MNC2 MNC1, with MNC3 F if absent. */
function readCell(value: Buffer): string | undefined {
  const flags = value[0] ?? 0;
  const at = LOCATION_PART_BYTES.reduce((sum, bytes, bit) => sum + ((flags >> bit) & 1) * bytes, 1);
  if (!(flags & HAS_ECGI) || at + 7 > value.length) return undefined;
  const [mcc2, mcc1, mnc3, mcc3, mnc2, mnc1] = value.toString('hex', at, at + 3);
  const mnc = `${mnc1}${mnc2}${mnc3 === 'f' ? '' : mnc3}`;
  return cellName(`${mcc1}${mcc2}${mcc3}`, mnc, value.readUInt32BE(at + 3) & ECI_MASK) || undefined;
}

/** PDN type 1 | [prefix length 1 | IPv6 16] | [IPv4 4] */
function readHandsets(value: Buffer): string[] {
  const type = value[0] ?? 0;
  const ipv4At = type & PDN_HAS_IPV6 ? 18 : 1;
  const addresses = [];
  if (type & PDN_HAS_IPV6 && value.length >= 18) addresses.push(formatAddress(value, 2));
  if (type & PDN_HAS_IPV4 && value.length >= ipv4At + 4)
    addresses.push(formatAddress(value, ipv4At, 4));
  // A request holds zeros, for the gateway to fill in.
  return addresses.filter((address) => address !== '0.0.0.0' && address !== '::').map(handsetKey);
}

/** flags and interface 1 | TEID 4 | [IPv4 4] | [IPv6 16] */
function readBaseStation(value: Buffer): string | undefined {
  const flags = value.readUInt8(0);
  if ((flags & INTERFACE_MASK) !== INTERFACE_ENODEB_S1U) return undefined;
  if (flags & ENDPOINT_HAS_IPV4) return formatAddress(value, 5, 4);
  return flags & ENDPOINT_HAS_IPV6 && value.length >= 21 ? formatAddress(value, 5) : undefined;
}

function readElements(bytes: Buffer, into: GtpMessage, inBearer: boolean): void {
  for (let at = 0; at + 4 <= bytes.length; at += 4 + bytes.readUInt16BE(at + 1)) {
    const type = bytes[at];
    const value = bytes.subarray(at + 4, at + 4 + bytes.readUInt16BE(at + 1));
    const isFirstInstance = (bytes.readUInt8(at + 3) & 0x0f) === 0;
    if (type === IE.endpoint && value.length >= 9) {
      if (inBearer) into.baseStation ??= readBaseStation(value);
      else if (isFirstInstance) into.senderTeid = value.readUInt32BE(1);
    } else if (type === IE.bearer && !inBearer) readElements(value, into, true);
    else if (type === IE.location && isFirstInstance) into.cell = readCell(value);
    else if (type === IE.address) into.handsets = readHandsets(value);
  }
}

/** The messages of one datagram: a second may ride behind the first. None if it is malformed. */
export function parseGtpControl(bytes: Buffer, mayPiggyback = true): GtpMessage[] {
  if (bytes.length < 8) return [];
  const flags = bytes.readUInt8(0);
  const end = 4 + bytes.readUInt16BE(2);
  if (end > bytes.length) return [];
  const message: GtpMessage = { teid: flags & HAS_TEID ? bytes.readUInt32BE(4) : 0, handsets: [] };
  readElements(bytes.subarray(flags & HAS_TEID ? 12 : 8, end), message, false);
  const hasSecond = mayPiggyback && flags & HAS_PIGGYBACK;
  return hasSecond ? [message, ...parseGtpControl(bytes.subarray(end), false)] : [message];
}
