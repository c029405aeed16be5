import { concat, padToWord, viewOf } from './bytes.ts';

export const LINK_ETHERNET = 1;
export const PCAP_RECORD_HEADER_BYTES = 16;
const DEFAULT_SNAP_BYTES = 262_144;

export interface CapturedPacket {
  /** Unix time, in whole microseconds. */
  timeUs: number;
  data: Uint8Array;
}

export interface CaptureOptions {
  /** Ethernet by default. */
  linkType?: number;
  bigEndian?: boolean;
  /** Stores the times at nanosecond resolution. */
  nanoseconds?: boolean;
  /** Keeps only this much of each packet. */
  snapBytes?: number;
}

/** A whole pcap file. With no packets, it is the file header. */
export function pcap(packets: readonly CapturedPacket[], options: CaptureOptions = {}): Uint8Array {
  const { linkType = LINK_ETHERNET, nanoseconds = false, snapBytes = DEFAULT_SNAP_BYTES } = options;
  const { u16, u32 } = fieldWriters(options);
  const magic = nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4;
  const records = packets.flatMap(({ timeUs, data }) => {
    const kept = data.subarray(0, snapBytes);
    const fraction = (timeUs % 1e6) * (nanoseconds ? 1000 : 1);
    return [u32(Math.floor(timeUs / 1e6), fraction, kept.length, data.length), kept];
  });
  return concat([u32(magic), u16(2, 4), u32(0, 0, snapBytes, linkType), ...records]);
}

const SECTION_HEADER = 0x0a0d0d0a;
const INTERFACE_DESCRIPTION = 1;
const ENHANCED_PACKET = 6;
const OPTION_TIME_RESOLUTION = 9;

/** A whole pcapng file, with one section and one interface. */
export function pcapng(
  packets: readonly CapturedPacket[],
  options: CaptureOptions = {},
): Uint8Array {
  const { linkType = LINK_ETHERNET, nanoseconds = false, snapBytes = DEFAULT_SNAP_BYTES } = options;
  const { u16, u32 } = fieldWriters(options);
  const block = (type: number, ...parts: Uint8Array[]): Uint8Array => {
    const body = padToWord(concat(parts));
    return concat([u32(type, body.length + 12), body, u32(body.length + 12)]);
  };
  const resolution = nanoseconds
    ? [u16(OPTION_TIME_RESOLUTION, 1), Uint8Array.of(9, 0, 0, 0), u16(0, 0)]
    : [];
  return concat([
    block(SECTION_HEADER, u32(0x1a2b3c4d), u16(1, 0), u32(-1, -1)),
    block(INTERFACE_DESCRIPTION, u16(linkType, 0), u32(snapBytes), ...resolution),
    ...packets.map(({ timeUs, data }) => {
      const kept = data.subarray(0, snapBytes);
      const time = BigInt(Math.floor(timeUs)) * (nanoseconds ? 1000n : 1n);
      const [high, low] = [Number(time >> 32n), Number(time & 0xffffffffn)];
      return block(ENHANCED_PACKET, u32(0, high, low, kept.length, data.length), kept);
    }),
  ]);
}

type FieldWriter = (...values: number[]) => Uint8Array;

function fieldWriters({ bigEndian = false }: CaptureOptions): Record<'u16' | 'u32', FieldWriter> {
  const writer =
    (width: number, set: 'setUint16' | 'setUint32'): FieldWriter =>
    (...values) => {
      const bytes = new Uint8Array(width * values.length);
      const view = viewOf(bytes);
      values.forEach((value, index) => view[set](width * index, value, !bigEndian));
      return bytes;
    };
  return { u16: writer(2, 'setUint16'), u32: writer(4, 'setUint32') };
}
